// Raised-cosine fades.
#pragma once

#include <span>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// Half a Hann window: 0 up to `from`, 1 from `to` on. It falls instead when `to` is below `from`.
double raised_cosine(double x, double from, double to);

/// Fades the first `rise` samples in and the last `fall` samples out.
void fade(std::span<double> samples, int rise, int fall);
void fade(Signal& signal, int rise, int fall);

}  // namespace pinna::dsp
