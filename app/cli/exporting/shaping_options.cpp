#include "app/cli/exporting/shaping_options.hpp"

#include <map>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/io/text/text.hpp"

namespace pinna::cli {

void ShapingOptions::add_to(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {{"--gain", &gain, "auto|DB", "auto is as loud as can be with no tone clipping; 0 is the measured level"},
         {"--tail",
          &tail,
          "auto|keep|extend",
          "auto fades out into the noise; extend continues the decay below it",
          false,
          {"auto", "keep", "extend"}},
         {"--no-headphone-eq", &no_headphone_eq, "", "Do not compensate for the measured headphones"},
         {"--eq", &eq, "FILE", "Apply this curve of frequencies and gains"},
         {"--balance", &balance, "", "Take out the level difference between the microphones"},
         {"--mirror", &mirror, "", "For a missing speaker, take its opposite with the ears exchanged"},
         {"--fill", &fill, "", "For a missing speaker, take the nearest"}});
}

workflow::Shaping ShapingOptions::shaping() const {
    using workflow::Tail;
    const std::map<std::string, Tail> tails{
        {"auto", Tail::fade_at_noise}, {"keep", Tail::keep}, {"extend", Tail::extend}};
    workflow::Shaping shaping{std::nullopt, tails.at(tail), !no_headphone_eq, eq, balance, mirror, fill};
    if (const std::optional<double> decibels = io::parse_number<double>(gain)) {
        shaping.gain = {*decibels};
    } else if (gain != "auto") {
        throw dsp::Error(dsp::Code::usage, "--gain takes auto or a number of dB, not " + gain);
    }
    return shaping;
}

void EncodingOptions::add_to(std::vector<Option>& options) {
    options.insert(options.end(),
                   {{"--bits",
                     &bits,
                     "16|24|float",
                     "16 gets dither (default: float, or 24 in FLAC)",
                     false,
                     {"16", "24", "float"}},
                    {"--extensible", &extensible, "", "Write the extensible WAV header, which a few convolvers need"}});
}

io::Encoding EncodingOptions::encoding() const {
    using io::SampleFormat;
    const std::map<std::string, std::optional<SampleFormat>> formats{
        {"", std::nullopt}, {"16", SampleFormat::int16}, {"24", SampleFormat::int24}, {"float", SampleFormat::float32}};
    return {formats.at(bits), extensible};
}

std::string report_shaping(const workflow::ShapingReport& report, Json& result) {
    result["gain_db"] = json_number(report.gain.value, 3);
    result["headphone_seatings"] = report.headphone_seatings;
    result["imbalance_db"] = json_number(dsp::value_of(report.imbalance), 2);
    std::string lines;
    if (const int seatings = report.headphone_seatings; seatings > 0) {
        lines +=
            fmt::format("Compensated for the headphones, from {} seating{}.\n", seatings, seatings == 1 ? "" : "s");
    }
    if (report.imbalance) {
        lines += fmt::format("Balanced: the {} microphone read {:.1f} dB louder.\n",
                             report.imbalance->value > 0 ? "left" : "right", std::abs(report.imbalance->value));
    }
    return lines;
}

}  // namespace pinna::cli
