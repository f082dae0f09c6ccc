#include "app/workflow/process.hpp"

#include <algorithm>
#include <map>

#include <fmt/core.h>

#include "app/io/excitation_file.hpp"
#include "app/io/sound_file.hpp"
#include "app/io/text.hpp"
#include "app/workflow/calibration.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/limits.hpp"
#include "dsp/measure/clipping.hpp"
#include "dsp/measure/diagnosis.hpp"
#include "dsp/measure/responses.hpp"

namespace pinna::workflow {
namespace {

struct Located {
    dsp::Timeline timeline;
    std::vector<io::Speaker> speakers;
};

/// The layouts in the channel order of a WAV file.
std::vector<io::Speaker> assumed_speakers(int count, const io::Path& file, std::vector<dsp::Warning>& warnings) {
    const std::map<int, const char*> layouts{
        {1, "FC"}, {2, "FL,FR"}, {6, "FL,FR,FC,LFE,BL,BR"}, {8, "FL,FR,FC,LFE,BL,BR,SL,SR"}};
    if (!layouts.contains(count)) {
        throw io::file_error(
            file, "pass-count",
            fmt::format("plays {} speakers, and no longer says which. Name them with --speakers.", count));
    }
    warnings.push_back(
        {"speakers-assumed",
         fmt::format("The passes were taken to be {}. If they are not, give --speakers.", layouts.at(count))});
    return io::parse_speakers(layouts.at(count));
}

/// Other names may be given to a sweep file's speakers, as when the listener turns and records it again.
std::vector<io::Speaker> speakers_of_sweeps(const RecordingSource& source, io::SweepFile& sweeps,
                                            std::vector<dsp::Warning>& warnings) {
    dsp::Schedule& schedule = sweeps.playlist.schedule;
    const int wanted = dsp::length(source.speakers);
    // By sound alone, speakers that took turns on one output look like takes.
    if (sweeps.speakers.empty() && schedule.outputs.size() == 1 && wanted > 1 && schedule.takes % wanted == 0) {
        schedule.takes /= wanted;
        schedule.outputs.resize(wanted, schedule.outputs.front());
    }
    const int count = dsp::length(schedule.outputs);
    if ((wanted != 0 && wanted != count) || source.takes.value_or(schedule.takes) != schedule.takes) {
        throw io::file_error(
            source.excitation, "pass-count",
            fmt::format("plays {} speaker(s) with {} take(s) each. Leave out --speakers and --takes, or give as many.",
                        count, schedule.takes));
    }
    if (wanted != 0) return source.speakers;
    return sweeps.speakers.empty() ? assumed_speakers(count, source.excitation, warnings) : sweeps.speakers;
}

Located locate_passes(dsp::Signal recording, io::Excitation excitation, const RecordingSource& source,
                      const dsp::DriftChoice& drift, std::vector<dsp::Warning>& warnings, const Monitor& monitor) {
    auto* sweeps = std::get_if<io::SweepFile>(&excitation);
    Located located{.timeline = {},
                    .speakers = sweeps != nullptr ? speakers_of_sweeps(source, *sweeps, warnings) : source.speakers};
    dsp::ExpectedPasses expected{.speakers = std::nullopt, .takes = source.takes};
    if (!source.speakers.empty()) expected.speakers = dsp::length(source.speakers);
    const dsp::Checkpoint checkpoint = monitor.stage("Finding the passes");
    try {
        located.timeline = sweeps != nullptr
                               ? dsp::find_timeline(std::move(recording), sweeps->playlist, drift, checkpoint)
                               : dsp::find_timeline(std::move(recording), std::get<dsp::Signal>(excitation), expected,
                                                    drift, checkpoint);
    } catch (const dsp::Error& error) {
        const std::string_view code = error.code();
        if (code == cancelled_code || code == "invalid-value") throw;
        throw io::file_error(source.recording, error.code(), error.what());
    }
    if (located.speakers.empty()) {
        located.speakers = assumed_speakers(located.timeline.speakers, source.recording, warnings);
    }
    std::ranges::copy(located.timeline.warnings, std::back_inserter(warnings));
    return located;
}

std::string drift_setting(const dsp::DriftChoice& drift) {
    if (!drift.correct) return "off";
    return drift.ppm ? fmt::format("{}", *drift.ppm) : "auto";
}

std::vector<int> ear_channels(const io::SoundReader& file, const RecordingSource& source,
                              std::vector<dsp::Warning>& warnings) {
    if (!source.inputs.empty()) return source.inputs;
    std::vector<int> channels;
    for (int channel = 0; channel < file.channels(); ++channel) {
        if (channel != source.loopback) channels.push_back(channel);
    }
    if (channels.size() > 2) {
        channels.resize(2);
        warnings.push_back(
            {"inputs-assumed", fmt::format("Of the recording's {} channels, {} and {} were taken to be the ears. "
                                           "If they are not, give --inputs.",
                                           file.channels(), channels[0] + 1, channels[1] + 1)});
    }
    return channels;
}

/// Reads the two files and finds the passes, noting in `entry` all that this tells.
Located read_and_locate(const RecordingSource& source, io::SoundReader& file, const std::vector<int>& channels,
                        io::RecordingEntry& entry, const Monitor& monitor) {
    io::Excitation excitation = io::read_excitation(source.excitation);
    dsp::DriftChoice drift = source.drift;
    if (source.loopback) drift.loopback = file.read({*source.loopback});
    dsp::Signal recording = file.read(channels);
    std::ranges::copy(file.warnings(), std::back_inserter(entry.warnings));
    if (const auto clipped = dsp::check_clipping(recording)) entry.warnings.push_back(*clipped);

    Located located =
        locate_passes(std::move(recording), std::move(excitation), source, drift, entry.warnings, monitor);
    const dsp::Timeline& timeline = located.timeline;
    entry.simulated = file.comment() == io::simulated_comment;
    entry.settings = {.speakers = located.speakers,
                      .takes = timeline.takes,
                      .rate = file.rate(),
                      .channels = channels,
                      .drift = drift_setting(source.drift),
                      .excitation_length = dsp::duration_of(dsp::length(timeline.excitation), file.rate()),
                      .excitation_peak = dsp::amplitude_level(dsp::peak(timeline.excitation)),
                      .loopback = source.loopback,
                      .calibration = {}};
    entry.timing = {.drift_ppm = timeline.drift_ppm, .shared = timeline.shared_timing, .takes = {}};
    return located;
}

void note_result(const io::Speaker& speaker, const dsp::SpeakerResponse& result, io::RecordingEntry& entry) {
    std::vector<dsp::Warning> warnings = result.warnings;
    // The corners of a clipped wave look like splices.
    if (std::ranges::count(entry.warnings, "clipped", &dsp::Warning::code) > 0) {
        std::erase_if(warnings, [](const dsp::Warning& warning) { return warning.code == "dropout"; });
    }
    // The cues of a response that is smeared by the wrong excitation mean nothing.
    if (result.response && std::ranges::count(warnings, "excitation-mismatch", &dsp::Warning::code) == 0) {
        if (const auto swapped = dsp::check_side(*result.response, speaker.direction)) warnings.push_back(*swapped);
    }
    for (const auto& [code, message] : warnings) {
        entry.warnings.push_back({code, fmt::format("{}: {}", speaker.name, message)});
    }
    for (const dsp::Seconds start : result.take_starts) entry.timing.takes.push_back({speaker.name, start});
}

}  // namespace

std::optional<dsp::DriftChoice> parse_drift(const std::string& text) {
    const dsp::DriftChoice choice{.correct = text != "off", .ppm = io::parse_number<double>(text)};
    return choice.ppm || text == "auto" || text == "off" ? std::optional(choice) : std::nullopt;
}

void check_inputs(const std::vector<int>& inputs, std::optional<int> loopback) {
    dsp::require(inputs.size() == 1 || (inputs.size() == 2 && inputs[0] != inputs[1]),
                 "give two different inputs, left ear first, or one for a single microphone");
    dsp::require(!loopback || std::ranges::count(inputs, *loopback) == 0,
                 "the loopback must be on another input than the microphones");
}

Measured process_recording(const RecordingSource& source, io::RecordingEntry entry, io::MeasurementUpdate& update,
                           const Monitor& monitor) {
    monitor.report({"Reading the recording", 0, {}});
    io::SoundReader file(source.recording, dsp::limits::recording);
    update.require_rate(file.rate());
    entry.warnings = entry.device_warnings;
    const std::vector<int> channels = ear_channels(file, source, entry.warnings);
    check_inputs(channels, source.loopback);
    const Calibration calibration(source.calibration, dsp::length(channels));
    std::ranges::copy(calibration.warnings(), std::back_inserter(entry.warnings));

    const auto [timeline, speakers] = read_and_locate(source, file, channels, entry, monitor);
    const std::vector<dsp::SpeakerResponse> results = dsp::measure_responses(timeline, monitor.stage("Deconvolving"));
    monitor.report({"Saving", 0, {}});
    Measured measured{.folder = update.folder(), .speakers = {}, .drift_ppm = timeline.drift_ppm, .warnings = {}};
    for (int i = 0; i < dsp::length(results); ++i) {
        const dsp::SpeakerResponse& result = results[i];
        note_result(speakers[i], result, entry);
        if (!result.response) continue;
        update.set_response(speakers[i], calibration.applied_to(*result.response), entry.simulated, result.distortion);
        measured.speakers.push_back({speakers[i], dsp::length(result.take_starts), result.response->duration(),
                                     result.peak_to_noise, result.distortion});
    }
    entry.file = update.keep_copy(source.recording, "recording");
    entry.excitation = update.keep_copy(source.excitation, "excitation");
    for (const io::Path& curve : source.calibration) {
        entry.settings.calibration.push_back(
            update.keep_copy(curve, fmt::format("calibration-{}", entry.settings.calibration.size() + 1)));
    }
    measured.warnings = entry.warnings;
    update.commit(std::move(entry));
    return measured;
}

}  // namespace pinna::workflow
