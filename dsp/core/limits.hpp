// The greatest and least input that Pinna takes.
#pragma once

#include "dsp/core/units.hpp"

namespace pinna::dsp::limits {

inline constexpr Hertz lowest_rate{8000};
inline constexpr Hertz highest_rate{384000};
inline constexpr int channels = 64;
inline constexpr Seconds recording{30 * 60};
inline constexpr Seconds response{60};

constexpr bool allows(Hertz rate) {
    return rate.value >= lowest_rate.value && rate.value <= highest_rate.value;
}

}  // namespace pinna::dsp::limits
