// The level difference between the microphones.
#pragma once

#include <optional>
#include <span>

#include "dsp/core/direction.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// Left over right: the mean over the third octaves from 200 Hz to 3 kHz, where ears differ least.
Decibels midrange_level_difference(const Signal& ears);

/// By how much the left microphone reads louder than the right.
///
/// Speakers straight ahead, and pairs that mirror each other, should on average be equally loud at both ears. Without
/// any, the reverberation should be, as it comes from all sides. Absent if there is none of that either.
std::optional<Decibels> microphone_imbalance(std::span<const Signal> responses,
                                             std::span<const std::optional<Direction>> directions);

/// Takes a level difference out, half at each ear.
void remove_imbalance(Signal& ears, Decibels imbalance);

}  // namespace pinna::dsp
