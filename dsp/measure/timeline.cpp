#include "dsp/measure/timeline.hpp"

#include <algorithm>
#include <cmath>
#include <ranges>

#include <fmt/format.h>

#include "dsp/core/decibels.hpp"
#include "dsp/core/resample.hpp"
#include "dsp/measure/schedule_match.hpp"

namespace pinna::dsp {
namespace {

Timeline unsearched(Signal recording, SampleView excitation, Hertz excitation_rate) {
    if (peak(recording) == 0) {
        throw Error("silent", "is silent. Check that the microphones are powered and that these are their inputs.");
    }
    Timeline timeline;
    timeline.excitation = resample(excitation, recording.rate().value / excitation_rate.value);
    if (recording.rate() != excitation_rate) {
        timeline.warnings.push_back(
            {"resampled", fmt::format("The excitation was resampled from {:g} Hz to the recording's {:g} Hz.",
                                      excitation_rate.value, recording.rate().value)});
    }
    timeline.recording = std::move(recording);
    return timeline;
}

/// Silence around an excitation, dithered or not, would make passes seem to overlap.
SampleView without_silent_ends(SampleView excitation) {
    const double threshold = peak(excitation) * amplitude_of({-80});
    const auto sounds = [&](double sample) { return std::abs(sample) >= threshold; };
    return {std::ranges::find_if(excitation, sounds),
            std::ranges::find_if(std::views::reverse(excitation), sounds).base()};
}

std::vector<Sighting> sightings_in(const Timeline& timeline, const Checkpoint& checkpoint) {
    std::vector<Sighting> sightings = locate(timeline.recording, timeline.excitation, checkpoint);
    if (sightings.empty()) {
        throw Error("excitation-not-found",
                    "the excitation is not in it. Check that the speakers sounded, that these are the microphones' "
                    "inputs, and that this is the excitation that was played.");
    }
    return sightings;
}

ScheduleMatch find_schedule(Timeline& timeline, const Playlist& playlist, const Checkpoint& checkpoint) {
    const Signal& recording = timeline.recording;
    const std::vector<Sighting> sightings = sightings_in(timeline, checkpoint);
    ScheduleMatch match = match_schedule(recording, playlist, sightings);
    const auto outside = [&](const Sighting& sighting) {
        return sighting.start < match.begin || sighting.start > match.end;
    };
    if (std::ranges::any_of(sightings, outside)) {
        timeline.warnings.push_back(
            {"extra-passes",
             fmt::format("The sweeps were played more than once, and only the play from {:.0f} to {:.0f} s "
                         "was used. Cut the recording to use another.",
                         std::max(0, match.begin) / recording.rate().value, match.end / recording.rate().value)});
    }
    if (std::ranges::all_of(match.starts, &std::optional<int>::has_value)) return match;

    // The filter smears a chirp over the sweep beside it, which can hide a quiet speaker such as a subwoofer.
    const int begin = std::max(0, match.begin);
    const int end = std::min(recording.frames(), match.end);
    std::vector<Sighting> between = locate(recording.slice(begin, end - begin), timeline.excitation, checkpoint);
    for (Sighting& sighting : between) sighting.start += begin;
    const bool finds_more = length(between) > std::ranges::count_if(match.starts, &std::optional<int>::has_value);
    return finds_more ? match_schedule(recording, playlist, between) : match;
}

/// Returns how many frames of the result stand for one frame as it was recorded.
double correct_drift(Timeline& timeline, const DriftChoice& drift) {
    if (drift.ppm) {
        require(std::abs(*drift.ppm) <= greatest_drift_ppm,
                fmt::format("the drift must be within ±{:g} ppm, not {:g}", greatest_drift_ppm, *drift.ppm));
        timeline.drift_ppm = drift.ppm;
    }
    const double ppm = drift.correct ? timeline.drift_ppm.value_or(0) : 0;
    // Resampling trims the last 5% of the band, which is not worth it for a hundredth of a frame.
    if (std::abs(ppm) / 1e6 * timeline.recording.frames() < 0.01) return 1;
    timeline.recording = remove_drift(timeline.recording, ppm);
    return 1 / (1 + ppm / 1e6);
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

/// Drops surplus sightings that are far weaker than the rest: crosstalk from a muted channel, or a late echo.
void drop_faint_surplus(std::vector<Sighting>& sightings, int wanted) {
    if (length(sightings) <= wanted) return;
    std::vector<Sighting> ranked = sightings;
    std::ranges::sort(ranked, std::greater(), &Sighting::strength);
    const double faint = ranked[wanted - 1].strength * power_of({-20});
    std::erase_if(sightings, [&](const Sighting& sighting) { return sighting.strength < faint; });
}

[[noreturn]] void refuse_count(const std::vector<Sighting>& sightings, Hertz rate, const ExpectedPasses& expected) {
    std::vector<double> times;
    for (int i = 0; i < std::min(length(sightings), 8); ++i) times.push_back(sightings[i].start / rate.value);
    const std::string wanted = expected.speakers ? fmt::format("which does not fit {} speaker(s) with {} take(s) each",
                                                               *expected.speakers, expected.takes.value_or(1))
                                                 : "and there is no telling from which speakers";
    throw Error("pass-count", fmt::format("holds the excitation {} time(s), at {:.1f}{} s, {}. Give the --speakers "
                                          "and --takes that were played.",
                                          sightings.size(), fmt::join(times, ", "),
                                          times.size() < sightings.size() ? ", …" : "", wanted));
}

}  // namespace

Timeline find_timeline(Signal recording, const Playlist& playlist, const DriftChoice& drift,
                       const Checkpoint& checkpoint) {
    const Schedule& schedule = playlist.schedule;
    const double stretch = recording.rate().value / playlist.rate.value;
    Timeline timeline = unsearched(std::move(recording), playlist.sweep, playlist.rate);
    const ScheduleMatch match = find_schedule(timeline, playlist, checkpoint);
    if (match.first_chirp && match.last_chirp) {
        timeline.drift_ppm = drift_between(*match.first_chirp, *match.last_chirp,
                                           stretch * (schedule.last_chirp - schedule.first_chirp));
    }
    const double corrected = correct_drift(timeline, drift);
    timeline.shared_timing = timeline.drift_ppm || !drift.correct;
    if (!timeline.shared_timing) {
        timeline.warnings.push_back({"drift-unknown",
                                     "The two timing chirps were not both heard clearly, so clock drift is left in and "
                                     "each speaker is timed by its own arrival. Record the whole file, in quiet."});
    }

    timeline.scheduled = true;
    timeline.speakers = length(schedule.outputs);
    timeline.takes = schedule.takes;
    Samples played_at;
    for (int pass = 0; pass < schedule.passes(); ++pass) {
        if (const std::optional<int>& start = match.starts[pass]) {
            timeline.passes.push_back({schedule.speaker_of(pass), std::round(*start * corrected)});
            played_at.push_back(schedule.pass_start(pass));
        }
    }
    follow_schedule(timeline, schedule, played_at, stretch);
    return timeline;
}

Timeline find_timeline(Signal recording, const Signal& excitation, const ExpectedPasses& expected,
                       const DriftChoice& drift, const Checkpoint& checkpoint) {
    require(excitation.channels() == 1, "an excitation has one channel");
    require(expected.speakers.value_or(1) >= 1 && expected.takes.value_or(1) >= 1,
            "there must be at least one speaker and one take");
    Timeline timeline = unsearched(std::move(recording), without_silent_ends(excitation[0]), excitation.rate());
    correct_drift(timeline, drift);
    std::vector<Sighting> sightings = sightings_in(timeline, checkpoint);
    const double least_wanted = 1.0 * expected.speakers.value_or(1) * expected.takes.value_or(1);
    if (least_wanted > length(sightings)) refuse_count(sightings, timeline.recording.rate(), expected);
    drop_faint_surplus(sightings, static_cast<int>(least_wanted));

    const int found = length(sightings);
    timeline.speakers = expected.speakers.value_or(std::min(found / expected.takes.value_or(1), 2));
    timeline.takes = expected.takes.value_or(expected.speakers ? found / timeline.speakers : 1);
    if (timeline.speakers * timeline.takes != found) refuse_count(sightings, timeline.recording.rate(), expected);
    for (int i = 0; i < found; ++i) timeline.passes.push_back({i / timeline.takes, 1.0 * sightings[i].start});
    timeline.end = timeline.recording.frames();
    return timeline;
}

}  // namespace pinna::dsp
