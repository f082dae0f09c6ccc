#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsp/core/resample.hpp"
#include "dsp/measure/locating/drift_evidence.hpp"
#include "dsp/measure/locating/schedule_placement.hpp"
#include "dsp/measure/locating/timeline_building.hpp"

namespace pinna::dsp {
namespace {

SchedulePlacement find_schedule(Timeline& timeline, const Signal& loopback, const Playlist& playlist,
                                const Checkpoint& checkpoint) {
    const Signal& recording = timeline.recording;
    const std::vector<Sighting> sightings = sightings_in(timeline, checkpoint);
    SchedulePlacement match = place_schedule(recording, loopback, playlist, sightings);
    const auto outside = [&](const Sighting& sighting) {
        // A very quick sweep is so like the chirps that they are sighted too. Another play would be further off.
        const int chirps = recording.frames_in({1.2});
        return sighting.start < match.begin - chirps || sighting.start > match.end + chirps;
    };
    if (std::ranges::any_of(sightings, outside)) {
        timeline.warnings.push_back(
            {Code::extra_passes,
             fmt::format("The sweeps were played more than once, and only the play from {:.0f} to {:.0f} s "
                         "was used.",
                         std::max(0, match.begin) / recording.rate().value, match.end / recording.rate().value),
             {Remedy::cut_recording}});
    }
    if (std::ranges::all_of(match.starts, &std::optional<int>::has_value)) return match;

    // The filter smears a chirp over the sweep beside it, which can hide a quiet speaker such as a subwoofer.
    const int begin = std::max(0, match.begin);
    const int end = std::min(recording.frames(), match.end);
    std::vector<Sighting> between =
        find_sightings(recording.slice(begin, end - begin), timeline.excitation, checkpoint);
    for (Sighting& sighting : between) sighting.start += begin;
    const bool finds_more = length(between) > std::ranges::count_if(match.starts, &std::optional<int>::has_value);
    return finds_more ? place_schedule(recording, loopback, playlist, between) : match;
}

/// A loud cough can hide a take from the matched filter. Its place follows from the speaker's other takes, and
/// comparing it with them shows whether it is there.
void place_hidden_takes(SchedulePlacement& match, const Timeline& timeline, const Playlist& playlist) {
    const Schedule& schedule = playlist.schedule;
    const double period = schedule.period * timeline.recording.rate().value / playlist.rate.value;
    const std::vector<std::optional<int>> heard = match.starts;
    for (int pass = 0; pass < schedule.passes(); ++pass) {
        for (int take = 0; take < schedule.takes && !match.starts[pass]; ++take) {
            const int sibling = schedule.speaker_of(pass) * schedule.takes + take;
            const double start = heard[sibling].value_or(0) + (pass - sibling) * period;
            const bool recorded = start >= 0 && start + period <= timeline.recording.frames();
            if (heard[sibling] && recorded) match.starts[pass] = static_cast<int>(start);
        }
    }
}

/// Measures the drift, and returns whether samples were lost or inserted between the chirps.
bool measure_drift(Timeline& timeline, const Playlist& playlist, const SchedulePlacement& match,
                   const Signal& loopback) {
    const Schedule& schedule = playlist.schedule;
    const double stretch = timeline.recording.rate().value / playlist.rate.value;
    const double played_apart = stretch * (schedule.last_chirp - schedule.first_chirp);
    const Samples chirp = resample(playlist.chirp, stretch);
    const std::optional<ChirpEcho>& in_room = match.in_room.first;
    // A wire is cleaner than any room.
    if (const TimingChirps& best = match.on_loopback.both() ? match.on_loopback : match.in_room; best.both()) {
        timeline.drift_ppm = drift_between(*best.first, *best.last, played_apart);
    }

    bool lost = std::ranges::any_of(timeline.passes, [](const Pass& pass) { return pass.splice.has_value(); });
    if (timeline.drift_ppm && !lost) {
        const auto chirping = std::ranges::find(schedule.outputs, schedule.chirp_output) - schedule.outputs.begin();
        const auto pass = std::ranges::find(timeline.passes, chirping, &Pass::speaker);
        lost = std::abs(*timeline.drift_ppm) > greatest_drift_ppm ||
               (in_room && pass != timeline.passes.end() &&
                !sweep_bears_out_drift(timeline, *pass, chirp, *in_room, *timeline.drift_ppm));
    }
    if (lost || !timeline.drift_ppm) timeline.drift_ppm = drift_between_takes(timeline, stretch * schedule.period);
    if (!timeline.drift_ppm) timeline.drift_ppm = drift_by_loopback(timeline, loopback);
    return lost;
}

/// Moves the passes onto the schedule, at the latency of the earliest speaker, and ends at the closing chirp.
void follow_schedule(Timeline& timeline, const Schedule& schedule, SampleView played_at, double stretch) {
    double latency = INFINITY;
    for (int i = 0; i < length(played_at); ++i) {
        latency = std::min(latency, std::round(timeline.passes[i].start - stretch * played_at[i]));
    }
    if (timeline.shared_timing) {
        for (int i = 0; i < length(played_at); ++i) timeline.passes[i].start = latency + stretch * played_at[i];
    }
    const double chirp = timeline.passes.back().start + stretch * (schedule.last_chirp - played_at.back());
    timeline.end = static_cast<int>(std::min<double>(chirp, timeline.recording.frames()));
}

}  // namespace

Timeline find_timeline(Signal recording, const Playlist& playlist, const DriftChoice& drift,
                       const Checkpoint& checkpoint) {
    const Schedule& schedule = playlist.schedule;
    Timeline timeline = unsearched_timeline(std::move(recording), playlist.sweep, playlist.rate);
    SchedulePlacement match = find_schedule(timeline, drift.loopback, playlist, checkpoint);
    place_hidden_takes(match, timeline, playlist);
    timeline.scheduled = true;
    timeline.speakers = length(schedule.outputs);
    timeline.takes = schedule.takes;
    Samples played_at;
    for (int pass = 0; pass < schedule.passes(); ++pass) {
        if (const std::optional<int>& start = match.starts[pass]) {
            timeline.passes.push_back({schedule.speaker_of(pass), 1.0 * *start});
            played_at.push_back(schedule.pass_start(pass));
        }
    }
    mark_splices(timeline);

    const bool lost_samples = measure_drift(timeline, playlist, match, drift.loopback);
    correct_drift(timeline, drift);
    const bool drift_settled = timeline.drift_ppm || !drift.correct;
    timeline.shared_timing = drift_settled && !lost_samples;
    if (lost_samples) {
        timeline.warnings.push_back({Code::timing_lost,
                                     "Samples were lost or inserted between the timing chirps, so each speaker "
                                     "is timed by its own arrival.",
                                     {Remedy::enlarge_buffer}});
    }
    if (!drift_settled) {
        timeline.warnings.push_back({Code::drift_unknown,
                                     "The timing chirps do not give the clock drift, so any drift is left in and "
                                     "each speaker is timed by its own arrival.",
                                     {Remedy::record_in_quiet}});
    }
    follow_schedule(timeline, schedule, played_at, timeline.recording.rate().value / playlist.rate.value);
    return timeline;
}

}  // namespace pinna::dsp
