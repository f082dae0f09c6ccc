#include "app/cli/console.hpp"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <utility>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/io/platform.hpp"

namespace pinna::cli {
namespace {

void print_result(std::string_view text) {
    std::fwrite(text.data(), 1, text.size(), stdout);
    std::fflush(stdout);
}

void print_json(const Json& object) {
    print_result(object.dump(-1, ' ', false, Json::error_handler_t::replace) + "\n");
}

void print_problem(std::string_view kind, std::string_view code, std::string_view message) {
    std::fputs(fmt::format("{} [{}]: {}\n", kind, printable(code), printable(message)).c_str(),
               io::platform::error_stream());
    std::fflush(io::platform::error_stream());
}

}  // namespace

workflow::Monitor Console::monitor() {
    return {.on_progress = [this](const workflow::Progress& progress) { progress_.show(progress); },
            .cancel = &io::platform::catch_interrupts()};
}

void Console::result(Json object, std::string_view text, const std::vector<dsp::Warning>& warnings) {
    progress_.clear();
    if (json_) {
        object["warnings"] = io::warnings_json(warnings);
        print_json(object);
        return;
    }
    if (std::exchange(printed_, true)) print_result("\n");
    verbatim(printable(text), warnings);
}

void Console::verbatim(std::string_view text, const std::vector<dsp::Warning>& warnings) {
    progress_.clear();
    print_result(text);
    for (const auto& [code, message] : warnings) print_problem("warning", code, message);
}

void Console::fail(const std::string& source, const dsp::Error& error) {
    progress_.clear();
    failed_ = true;
    print_problem("error", error.code(), error.what());
    if (!json_) return;
    print_json({{"source", source.empty() ? Json() : Json(source)},
                {"error", {{"code", error.code()}, {"message", error.what()}}},
                {"warnings", Json::array()}});
}

int Console::finish() const {
    if (std::ferror(stdout) != 0) {
        print_problem("error", "write-failed", "the result could not be written to standard output.");
        return 1;
    }
    return failed_ ? 1 : 0;
}

Json json_number(std::optional<double> value, int decimals) {
    if (!value || !std::isfinite(*value)) return nullptr;
    const double steps = std::pow(10.0, decimals);
    return std::round(*value * steps) / steps + 0.0;  // Adding zero turns -0.0 into 0.0.
}

std::string printable(std::string_view text) {
    std::string safe(text);
    std::ranges::replace_if(
        safe, [](unsigned char byte) { return (byte < 0x20 && byte != '\n') || byte == 0x7F; }, '?');
    return safe;
}

std::string shell_word(const std::string& text) {
    const auto plain = [](unsigned char byte) {
        return std::isalnum(byte) != 0 ||
               std::string_view("_-+./,@:").find(static_cast<char>(byte)) != std::string::npos;
    };
    if (!text.empty() && std::ranges::all_of(text, plain)) return text;
    std::string quoted = "'";
    for (const char letter : text) quoted += letter == '\'' ? std::string("'\\''") : std::string(1, letter);
    return quoted + "'";
}

}  // namespace pinna::cli
