// Cutting the silence before responses.
#pragma once

#include <span>
#include <vector>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// How long before the first arrival an exported filter starts.
inline constexpr Seconds export_lead = milliseconds(2.4);

/// Cuts the silence in front of responses. Those with the same entry in `timing_groups` were measured on one time
/// axis and are cut alike, so that the earliest of them arrives at export_lead; each group is cut on its own.
/// Where all of them arrive sooner than that, no delay is added.
std::vector<Signal> trim_starts(std::span<const Signal> responses, std::span<const int> timing_groups);

}  // namespace pinna::dsp
