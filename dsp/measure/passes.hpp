#pragma once

#include <vector>

#include "dsp/measure/timeline.hpp"

namespace pinna::dsp {

/// How long before Pass::start the raw response of a pass begins.
inline constexpr Seconds pass_lead = milliseconds(200);

/// The raw response of each pass, from pass_lead before its start for as long as the next pass leaves room.
std::vector<Signal> deconvolve_passes(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

}  // namespace pinna::dsp
