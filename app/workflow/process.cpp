#include "app/workflow/process.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/io/excitation_file.hpp"
#include "app/io/sound_file.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/limits.hpp"
#include "dsp/measure/diagnosis.hpp"
#include "dsp/measure/responses.hpp"

namespace pinna::workflow {
namespace {

struct Located {
    dsp::Timeline timeline;
    std::vector<io::Speaker> speakers;
};

/// Other names may be given to a sweep file's speakers, as when the listener turns and plays it again.
void check_agrees_with_sweeps(const RecordingSource& source, const io::SweepFile& sweeps) {
    const int takes = sweeps.playlist.schedule.takes;
    const bool same_count = source.speakers.empty() || source.speakers.size() == sweeps.speakers.size();
    if (same_count && source.takes.value_or(takes) == takes) return;
    throw io::file_error(
        source.excitation, "pass-count",
        fmt::format("plays {} with {} take(s) each. Leave out --speakers and --takes, or give as many.",
                    io::to_text(sweeps.speakers), takes));
}

Located locate_sweeps(dsp::Signal recording, const io::SweepFile& sweeps, const RecordingSource& source,
                      const dsp::Checkpoint& checkpoint) {
    return {dsp::find_timeline(std::move(recording), sweeps.playlist, source.drift, checkpoint),
            source.speakers.empty() ? sweeps.speakers : source.speakers};
}

Located locate_signal(dsp::Signal recording, const dsp::Signal& excitation, const RecordingSource& source,
                      const dsp::Checkpoint& checkpoint) {
    dsp::ExpectedPasses expected{.speakers = std::nullopt, .takes = source.takes};
    if (!source.speakers.empty()) expected.speakers = dsp::length(source.speakers);
    Located located{dsp::find_timeline(std::move(recording), excitation, expected, source.drift, checkpoint),
                    source.speakers};
    if (source.speakers.empty()) {
        const char* assumed = located.timeline.speakers == 1 ? "FC" : "FL,FR";
        located.speakers = io::parse_speakers(assumed);
        located.timeline.warnings.push_back(
            {"speakers-assumed",
             fmt::format("The passes were taken to be {}. If they are not, give --speakers.", assumed)});
    }
    return located;
}

Located locate_passes(dsp::Signal recording, const io::Excitation& excitation, const RecordingSource& source,
                      const Monitor& monitor) {
    const auto* sweeps = std::get_if<io::SweepFile>(&excitation);
    if (sweeps != nullptr) check_agrees_with_sweeps(source, *sweeps);
    const dsp::Checkpoint checkpoint = monitor.stage("Finding the passes");
    try {
        return sweeps != nullptr
                   ? locate_sweeps(std::move(recording), *sweeps, source, checkpoint)
                   : locate_signal(std::move(recording), std::get<dsp::Signal>(excitation), source, checkpoint);
    } catch (const dsp::Error& error) {
        const std::string_view code = error.code();
        if (code == cancelled_code || code == "invalid-value") throw;
        throw io::file_error(source.recording, error.code(), error.what());
    }
}

std::string drift_setting(const dsp::DriftChoice& drift) {
    if (!drift.correct) return "off";
    return drift.ppm ? fmt::format("{}", *drift.ppm) : "auto";
}

std::vector<int> ear_channels(const io::SoundReader& file, const std::vector<int>& inputs,
                              std::vector<dsp::Warning>& warnings) {
    if (!inputs.empty()) return inputs;
    if (file.channels() > 2) {
        warnings.push_back(
            {"inputs-assumed", fmt::format("Of the recording's {} channels, 1 and 2 were taken to be the "
                                           "ears. If they are not, give --inputs.",
                                           file.channels())});
    }
    return file.channels() == 1 ? std::vector{0} : std::vector{0, 1};
}

}  // namespace

void check_inputs(const std::vector<int>& inputs) {
    dsp::require(inputs.size() == 1 || (inputs.size() == 2 && inputs[0] != inputs[1]),
                 "give two different inputs, left ear first, or one for a single microphone");
}

Measured process_recording(const RecordingSource& source, io::RecordingEntry entry, io::MeasurementUpdate& update,
                           const Monitor& monitor) {
    monitor.report({"Reading the recording", 0, {}});
    io::SoundReader file(source.recording, dsp::limits::recording);
    const io::Excitation excitation = io::read_excitation(source.excitation);
    entry.simulated = file.comment() == io::simulated_comment;
    update.require_rate(file.rate());
    const std::vector<int> channels = ear_channels(file, source.inputs, entry.warnings);
    check_inputs(channels);
    dsp::Signal recording = file.read(channels);
    if (const auto clipped = dsp::check_clipping(recording)) entry.warnings.push_back(*clipped);

    const auto [timeline, speakers] = locate_passes(std::move(recording), excitation, source, monitor);
    entry.warnings.insert(entry.warnings.end(), timeline.warnings.begin(), timeline.warnings.end());
    entry.settings = {.speakers = speakers,
                      .takes = timeline.takes,
                      .rate = file.rate(),
                      .channels = channels,
                      .drift = drift_setting(source.drift),
                      .excitation_length = dsp::duration_of(dsp::length(timeline.excitation), file.rate()),
                      .excitation_peak = dsp::amplitude_level(dsp::peak(timeline.excitation))};
    entry.timing = {.drift_ppm = timeline.drift_ppm, .shared = timeline.shared_timing, .takes = {}};

    const std::vector<dsp::SpeakerResponse> results = dsp::measure_responses(timeline, monitor.stage("Deconvolving"));
    monitor.report({"Saving", 0, {}});
    Measured measured{.folder = update.folder(), .speakers = {}, .drift_ppm = timeline.drift_ppm, .warnings = {}};
    for (int i = 0; i < dsp::length(results); ++i) {
        const dsp::SpeakerResponse& result = results[i];
        const std::string& name = speakers[i].name;
        for (const auto& [code, message] : result.warnings) {
            entry.warnings.push_back({code, fmt::format("{}: {}", name, message)});
        }
        for (const dsp::Seconds start : result.take_starts) entry.timing.takes.push_back({name, start});
        if (!result.response) continue;
        update.set_response(speakers[i], *result.response, entry.simulated);
        measured.speakers.push_back(
            {speakers[i], dsp::length(result.take_starts), result.response->duration(), result.peak_to_noise});
    }
    entry.file = update.keep_copy(source.recording, "recording");
    entry.excitation = update.keep_copy(source.excitation, "excitation");
    measured.warnings = entry.warnings;
    update.commit(std::move(entry));
    return measured;
}

}  // namespace pinna::workflow
