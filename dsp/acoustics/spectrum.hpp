#pragma once

#include "dsp/core/series.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// Frequencies from `low` to at most `high`, evenly spaced in octaves.
Samples logarithmic_frequencies(Hertz low, Hertz high, int per_octave);

/// The gain of a response in dB at each frequency, with power averaged over a band `octaves` wide around it,
/// so that a flat spectrum stays flat. A band without any power is minus infinity.
Samples smoothed_magnitude_db(SampleView response, Hertz rate, SampleView frequencies_hz, double octaves);

}  // namespace pinna::dsp
