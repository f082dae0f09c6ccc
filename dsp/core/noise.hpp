// Seeded white and pink noise.
#pragma once

#include "dsp/core/fft.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// The spectrum of `size` samples of white Gaussian noise of unit variance. The same seed gives the same noise.
Spectrum white_spectrum(int size, unsigned seed);

/// Gaussian noise with an RMS of 1 and equal power in each octave of a band.
Samples pink_noise(int frames, Hertz rate, Interval band_hz, unsigned seed);

}  // namespace pinna::dsp
