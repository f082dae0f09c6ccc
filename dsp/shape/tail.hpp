#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// Ends a set of filters where the last of them sinks into its noise, with one fade for all channels.
Signal fade_out_at_noise(const Signal& filters);

}  // namespace pinna::dsp
