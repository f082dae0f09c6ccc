// Where a response ends.
#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// Where a response stops being the room and its noise: before any trailing silence (140 dB below the peak) and
/// any fade-out. Left in, either would pass for a very low noise floor.
int natural_end(SampleView response, Hertz rate);

/// The earliest of those of the channels that hold sound.
int natural_end(const Signal& response);

/// A response from its onset to its natural end.
SampleView sounding_part(SampleView response, Hertz rate);

}  // namespace pinna::dsp
