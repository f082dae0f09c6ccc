// Deconvolving each pass of a timeline on its own.
#pragma once

#include <vector>

#include "dsp/measure/timeline.hpp"

namespace pinna::dsp {

std::vector<RawPass> deconvolve_passes(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

/// The one sound that starts at that frame, with `tail` frames after its end, and freed of a drift.
RawPass deconvolve_alone(const Signal& recording, SampleView excitation, int start, int tail, double ppm = 0);

/// The first 0.6 s of a pass's raw response, after correcting only that pass by `ppm`.
Signal early_response(const Timeline& timeline, const Pass& pass, double ppm);

}  // namespace pinna::dsp
