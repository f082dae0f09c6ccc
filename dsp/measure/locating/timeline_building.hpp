// The steps that both kinds of find_timeline() take.
#pragma once

#include "dsp/measure/locating/sightings.hpp"
#include "dsp/measure/timeline.hpp"

namespace pinna::dsp {

/// With DC and hum removed, and the excitation at the recording's rate, and no passes yet.
Timeline unsearched_timeline(Signal recording, SampleView excitation, Hertz excitation_rate);

/// Refuses a recording without any.
std::vector<Sighting> sightings_in(const Timeline& timeline, const Checkpoint& checkpoint);

/// Must come before correct_drift(), which smears a splice.
void mark_splices(Timeline& timeline);

/// Warns if there is a loopback channel and it does not serve.
std::optional<double> drift_by_loopback(Timeline& timeline, const Signal& loopback);

/// Takes out the drift that is given, or else the timeline's own, and moves the passes along.
void correct_drift(Timeline& timeline, const DriftChoice& drift);

}  // namespace pinna::dsp
