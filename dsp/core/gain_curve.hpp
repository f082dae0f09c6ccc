// A gain against frequency, and its minimum-phase filter.
#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// A gain against frequency: straight between its points on a logarithmic axis, and level beyond its ends.
struct GainCurve {
    /// Rising, and above 0.
    Samples frequencies_hz;
    Samples levels_db;

    [[nodiscard]] Decibels at(Hertz frequency) const;
};

/// The samples through the minimum-phase filter with that gain, at the same length.
Samples apply_minimum_phase(SampleView samples, Hertz rate, const GainCurve& curve);

}  // namespace pinna::dsp
