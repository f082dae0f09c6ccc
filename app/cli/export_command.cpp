#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/cli/table.hpp"
#include "app/io/text.hpp"
#include "app/workflow/export.hpp"

namespace pinna::cli {
namespace {

struct ExportArguments {
    std::string folder;
    std::string format;
    std::string file;
    std::string speaker;
    std::string gain = "auto";
    std::string tail = "auto";
};

workflow::Shaping parse_shaping(const ExportArguments& arguments) {
    workflow::Shaping shaping;
    shaping.tail = arguments.tail == "keep" ? workflow::Tail::keep : workflow::Tail::fade_at_noise;
    if (const std::optional<double> gain = io::parse_number<double>(arguments.gain)) {
        shaping.gain = {*gain};
    } else if (arguments.gain != "auto") {
        throw dsp::Error(usage_code, "--gain takes auto or a number of dB, not " + arguments.gain);
    }
    return shaping;
}

void run_export(const ExportArguments& arguments, Console& console) {
    const workflow::ExportRequest request{
        .format = arguments.format == "stereo" ? workflow::ExportFormat::stereo : workflow::ExportFormat::true_stereo,
        .speaker = arguments.speaker,
        .shaping = parse_shaping(arguments),
        .file = arguments.file};
    const workflow::Exported exported = workflow::export_filters(io::read_responses(arguments.folder), request);
    std::vector<Row> rows;
    for (const std::string& channel : exported.channels) {
        rows.push_back({fmt::format("  channel {}", rows.size() + 1), channel});
    }
    console.result(
        {{"file", arguments.file},
         {"rate_hz", std::lround(exported.rate.value)},
         {"duration_s", json_number(exported.duration.value, 4)},
         {"gain_db", json_number(exported.gain.value, 3)},
         {"channels", exported.channels}},
        fmt::format("Wrote {}: {:.2f} s at {:g} Hz, with a gain of {:+.1f} dB\n{}", arguments.file,
                    exported.duration.value, exported.rate.value, exported.gain.value, format_table(rows, 2)),
        exported.warnings);
}

}  // namespace

Command export_command() {
    const auto arguments = std::make_shared<ExportArguments>();
    return {.name = "export",
            .summary = "Write filters for a convolver",
            .example = "pinna export living-room --format true-stereo -o living-room.wav",
            .options = {{"DIR", &arguments->folder, "", "The measurement", true},
                        {"--format",
                         &arguments->format,
                         "stereo|true-stereo",
                         "One speaker at both ears, or FL and FR at both",
                         true,
                         {"stereo", "true-stereo"}},
                        {"-o,--out", &arguments->file, "FILE", "The file to write, such as room.wav", true},
                        {"--speaker", &arguments->speaker, "NAME", "For stereo: which speaker, if there are several"},
                        {"--gain", &arguments->gain, "auto|DB",
                         "auto is as loud as is safe from clipping; 0 is the measured level"},
                        {"--tail",
                         &arguments->tail,
                         "auto|keep",
                         "auto fades out where the decay meets the noise",
                         false,
                         {"auto", "keep"}}},
            .source = &arguments->folder,
            .run = [arguments](Console& console) { run_export(*arguments, console); }};
}

}  // namespace pinna::cli
