#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// The same waveform with `ratio` times as many samples: sample 0 stays at time zero and amplitudes are kept.
/// Flat to 95% of the lower Nyquist frequency, with linear phase.
Samples resample(SampleView samples, double ratio);

Signal resample(const Signal& signal, Hertz rate);

}  // namespace pinna::dsp
