#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// The first sample within 20 dB of the peak (ISO 3382-1, A.3.4). 0 for silence.
int onset(SampleView response);

/// The first frame at which any channel comes within 20 dB of the peak of all channels. Judging by the common
/// peak keeps a channel that holds only noise from deciding.
int first_arrival(const Signal& response);

}  // namespace pinna::dsp
