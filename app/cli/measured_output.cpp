#include "app/cli/measured_output.hpp"

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/cli/table.hpp"

namespace pinna::cli {

void print_measured(const workflow::Measured& measured, Console& console) {
    Json responses = Json::array();
    std::vector<Row> rows{{"speaker", "takes", "length, s", "peak to noise, dB"}};
    for (const workflow::MeasuredSpeaker& one : measured.speakers) {
        const std::optional<double> peak_to_noise = dsp::value_of(one.peak_to_noise);
        responses.push_back({{"speaker", one.speaker.name},
                             {"takes", one.takes},
                             {"duration_s", json_number(one.duration.value, 3)},
                             {"peak_to_noise_db", json_number(peak_to_noise, 2)},
                             {"thd_percent", nullptr}});
        rows.push_back(
            {one.speaker.name, std::to_string(one.takes), cell(one.duration.value, 2), cell(peak_to_noise, 0)});
    }
    const std::string folder = measured.folder.string();
    const std::string drift = measured.drift_ppm ? cell(measured.drift_ppm, 1) + " ppm" : "not known";
    console.result(
        {{"measurement", folder}, {"drift_ppm", json_number(measured.drift_ppm, 3)}, {"responses", responses}},
        fmt::format("Saved in {0}\n\n{1}\nClock drift: {2}\nNext: pinna analyze {3}, or pinna-gui {3}\n", folder,
                    format_table(rows, 1), drift, shell_word(folder)),
        measured.warnings);
}

}  // namespace pinna::cli
