#pragma once

#include <cmath>

#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// Zero power is minus infinity.
inline Decibels power_level(double power) {
    return {10 * std::log10(power)};
}

inline Decibels amplitude_level(double amplitude) {
    return {20 * std::log10(std::abs(amplitude))};
}

inline double power_of(Decibels level) {
    return std::pow(10.0, level.value / 10);
}

inline double amplitude_of(Decibels level) {
    return std::pow(10.0, level.value / 20);
}

}  // namespace pinna::dsp
