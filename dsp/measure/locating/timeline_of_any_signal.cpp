#include <algorithm>
#include <cmath>
#include <ranges>

#include <fmt/ranges.h>

#include "dsp/core/decibels.hpp"
#include "dsp/measure/excitation/sweep.hpp"
#include "dsp/measure/locating/timeline_building.hpp"

namespace pinna::dsp {
namespace {

/// Silence around an excitation, dithered or not, would make passes seem to overlap.
SampleView without_silent_ends(SampleView excitation) {
    const double threshold = peak(excitation) * amplitude_of({-80});
    const auto sounds = [&](double sample) { return std::abs(sample) >= threshold; };
    return {std::ranges::find_if(excitation, sounds),
            std::ranges::find_if(std::views::reverse(excitation), sounds).base()};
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
    throw Error(Code::pass_count,
                fmt::format("holds the excitation {} time(s), at {:.1f}{} s, {}.", sightings.size(),
                            fmt::join(times, ", "), times.size() < sightings.size() ? ", …" : "", wanted),
                {Remedy::name_what_was_played});
}

}  // namespace

Timeline find_timeline(Signal recording, const Signal& excitation, const ExpectedPasses& expected,
                       const DriftChoice& drift, const Checkpoint& checkpoint) {
    require(excitation.channels() == 1, "an excitation has one channel");
    require(expected.speakers.value_or(1) >= 1 && expected.takes.value_or(1) >= 1,
            "there must be at least one speaker and one take");
    const std::optional<Clipping> clipping = find_clipping(recording);
    Timeline timeline =
        unsearched_timeline(std::move(recording), without_silent_ends(excitation[0]), excitation.rate());
    if (!drift.ppm) timeline.drift_ppm = drift_by_loopback(timeline, drift.loopback);
    // Noise can be found only once the drift is out, and splices, which only a sweep shows, only before.
    const bool is_sweep = fit_sweep_law(timeline.excitation, timeline.recording.rate()).has_value();
    if (!is_sweep) correct_drift(timeline, drift);
    std::vector<Sighting> sightings = find_sightings(timeline.recording, timeline.excitation, checkpoint);
    require_sightings(sightings);
    const double least_wanted = 1.0 * expected.speakers.value_or(1) * expected.takes.value_or(1);
    if (least_wanted > length(sightings)) refuse_count(sightings, timeline.recording.rate(), expected);
    drop_faint_surplus(sightings, static_cast<int>(least_wanted));

    const int found = length(sightings);
    timeline.speakers = expected.speakers.value_or(std::min(found / expected.takes.value_or(1), 2));
    timeline.takes = expected.takes.value_or(expected.speakers ? found / timeline.speakers : 1);
    if (timeline.speakers * timeline.takes != found) refuse_count(sightings, timeline.recording.rate(), expected);
    for (int i = 0; i < found; ++i) timeline.passes.push_back({i / timeline.takes, 1.0 * sightings[i].start});
    mark_damage(timeline, clipping);
    if (is_sweep) correct_drift(timeline, drift);
    timeline.end = timeline.recording.frames();
    return timeline;
}

}  // namespace pinna::dsp
