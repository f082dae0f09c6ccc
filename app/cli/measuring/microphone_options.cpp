#include "app/cli/measuring/microphone_options.hpp"

#include "app/io/text/text.hpp"

namespace pinna::cli {

void MicrophoneOptions::add_to(std::vector<Option>& options) {
    options.insert(
        options.end(),
        {{"--inputs", &inputs, "1,2", "The channels of the left and right ear, or of one microphone"},
         {"--loopback", &loopback_input, "INPUT",
          "A channel wired to an output, to find the timing and clock drift by"},
         {"--mic-cal", &calibration_list, "FILE[,FILE]", "The microphones' calibration: one file, or left and right"}});
}

std::optional<int> MicrophoneOptions::loopback() const {
    const std::vector<int> channels = io::parse_channels(loopback_input);
    dsp::require(channels.size() <= 1, "--loopback takes one channel");
    return channels.empty() ? std::nullopt : std::optional(channels.front());
}

std::vector<io::Path> MicrophoneOptions::calibration() const {
    // A file's own name may hold a comma.
    std::error_code ignored;
    if (std::filesystem::exists(calibration_list, ignored)) return {calibration_list};
    const std::vector<std::string> names = io::split(calibration_list, ',');
    return {names.begin(), names.end()};
}

}  // namespace pinna::cli
