#include <memory>

#include "app/cli/command.hpp"
#include "app/cli/measuring/measured_output.hpp"
#include "app/cli/measuring/microphone_options.hpp"
#include "app/cli/measuring/subject_options.hpp"
#include "app/io/text/text.hpp"
#include "app/workflow/measuring/deconvolve.hpp"

namespace pinna::cli {
namespace {

struct DeconvolveArguments {
    std::string recording;
    std::string excitation;
    std::string folder;
    std::string speakers;
    std::optional<int> takes;
    MicrophoneOptions microphones;
    std::string drift = "auto";
    SubjectOptions subject;
};

void run_deconvolve(const DeconvolveArguments& arguments, Console& console) {
    const std::optional<dsp::DriftChoice> drift = workflow::parse_drift(arguments.drift);
    if (!drift) {
        throw dsp::Error(dsp::Code::usage, "--drift takes auto, off or a number of ppm, not " + arguments.drift);
    }
    const workflow::RecordingSource source{.recording = arguments.recording,
                                           .excitation = arguments.excitation,
                                           .speakers = io::parse_speakers(arguments.speakers),
                                           .takes = arguments.takes,
                                           .inputs = io::parse_channels(arguments.microphones.inputs),
                                           .drift = *drift,
                                           .loopback = arguments.microphones.loopback(),
                                           .calibration = arguments.microphones.calibration(),
                                           .subject = arguments.subject.subject()};
    print_measured(workflow::deconvolve({source, arguments.folder, arguments.subject.append}, console.monitor()),
                   console);
}

}  // namespace

Command deconvolve_command() {
    const auto arguments = std::make_shared<DeconvolveArguments>();
    std::vector<Option> options{
        {"RECORDING", &arguments->recording, "", "What the microphones recorded", true},
        {"--excitation", &arguments->excitation, "FILE",
         "What was played: a file from `pinna sweep`, or any one sweep, noise or MLS", true},
        {"-o,--out", &arguments->folder, "DIR", "The measurement's folder", true},
        {"--speakers", &arguments->speakers, "FL,FR", "The speakers, in the order in which they played"},
        {"--takes", &arguments->takes, "N", "Passes for each speaker (default: as many as are found)"},
        {"--drift", &arguments->drift, "auto|off|PPM", "Clock drift to remove; positive if the recorder is fast"}};
    arguments->microphones.add_to(options);
    arguments->subject.add_to(options);
    return {.name = "deconvolve",
            .summary = "Make a measurement from a recording made elsewhere",
            .example = "pinna deconvolve recording.wav --excitation sweeps.wav -o living-room",
            .options = std::move(options),
            .source = &arguments->recording,
            .run = [arguments](Console& console) { run_deconvolve(*arguments, console); }};
}

}  // namespace pinna::cli
