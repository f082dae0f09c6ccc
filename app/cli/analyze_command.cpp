#include <memory>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "app/cli/console.hpp"
#include "app/cli/table.hpp"
#include "app/workflow/analyze.hpp"

namespace pinna::cli {
namespace {

struct AnalyzeArguments {
    std::vector<std::string> paths;
    std::string speakers;
};

Json parameters_json(const dsp::RoomParameters& parameters) {
    Json json;
    Json withheld = Json::object();
    for (const workflow::ParameterName& name : workflow::parameter_names) {
        const dsp::Figure& figure = parameters.*name.figure;
        json[name.key] = json_number(figure.value, name.decimals + 3);
        if (!figure.value) withheld[name.key] = figure.reason;
    }
    json["withheld"] = withheld;
    return json;
}

Json analysis_json(const workflow::Analysis& analysis) {
    Json responses = Json::array();
    for (const workflow::ResponseAnalysis& response : analysis.responses) {
        Json channels = Json::array();
        for (const workflow::EarAnalysis& ear : response.ears) {
            channels.push_back({{"name", ear.name},
                                {"peak_to_noise_db", json_number(dsp::value_of(ear.figures.peak_to_noise), 2)},
                                {"broadband", parameters_json(ear.figures.broadband)}});
        }
        responses.push_back({{"speaker", response.speaker.empty() ? Json() : Json(response.speaker)},
                             {"itd_us", json_number(response.itd_us, 2)},
                             {"ild_db", json_number(response.ild_db, 3)},
                             {"channels", channels}});
    }
    return {{"source", analysis.source.string()},
            {"rate_hz", std::lround(analysis.rate.value)},
            {"simulated", analysis.simulated},
            {"responses", responses}};
}

std::string analysis_text(const workflow::Analysis& analysis) {
    std::vector<Row> rows{{"", ""}, {"", ""}};
    const auto add_heading = [&](const char* label, const char* unit) {
        rows[0].emplace_back(label);
        rows[1].emplace_back(unit);
    };
    for (const workflow::ParameterName& name : workflow::parameter_names) add_heading(name.label, name.unit);
    add_heading("Peak/noise", "dB");
    add_heading("ITD", "µs");
    add_heading("ILD", "dB");

    std::string reasons;
    for (const workflow::ResponseAnalysis& response : analysis.responses) {
        for (const workflow::EarAnalysis& ear : response.ears) {
            const bool first = &ear == &response.ears.front();
            Row row{first ? response.speaker : "", ear.name};
            for (const workflow::ParameterName& name : workflow::parameter_names) {
                const dsp::Figure& figure = ear.figures.broadband.*name.figure;
                row.push_back(cell(figure.value, name.decimals));
                if (figure.value) continue;
                reasons += fmt::format("  {}{}{} {}: {}\n", response.speaker, response.speaker.empty() ? "" : " ",
                                       ear.name, name.label, figure.reason);
            }
            row.push_back(cell(dsp::value_of(ear.figures.peak_to_noise), 0));
            if (first) row.insert(row.end(), {cell(response.itd_us, 0), cell(response.ild_db, 1)});
            rows.push_back(row);
        }
    }
    return fmt::format("{}, {:g} Hz{}\n\n{}{}", analysis.source.string(), analysis.rate.value,
                       analysis.simulated ? ", simulated" : "", format_table(rows, 2),
                       reasons.empty() ? "" : "\nWithheld:\n" + reasons);
}

void run_analyze(const AnalyzeArguments& arguments, Console& console) {
    const std::vector<io::Speaker> speakers = io::parse_speakers(arguments.speakers);
    for (const std::string& path : arguments.paths) {
        try {
            const workflow::Analysis analysis = workflow::analyze(io::read_responses(path, speakers));
            console.result(analysis_json(analysis), analysis_text(analysis), analysis.warnings);
        } catch (const dsp::Error& error) {
            console.fail(path, error);
        }
    }
}

}  // namespace

Command analyze_command() {
    const auto arguments = std::make_shared<AnalyzeArguments>();
    return {.name = "analyze",
            .summary = "Print decay times, clarity and interaural cues",
            .example = "pinna analyze living-room hall.wav",
            .options = {{"PATH", &arguments->paths, "", "Measurements or impulse-response files", true},
                        {"--speakers", &arguments->speakers, "FL,FR",
                         "Read a file's channels as these speakers' ear pairs"}},
            .source = nullptr,
            .run = [arguments](Console& console) { run_analyze(*arguments, console); }};
}

}  // namespace pinna::cli
