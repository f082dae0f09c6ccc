// Changes to a filter that ring, and so make it a little longer.
#pragma once

#include <array>
#include <vector>

#include "dsp/core/gain_curve.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// The filter at another rate with the same gain, and with the same silence before it whatever its length.
Signal filter_at_rate(const Signal& filter, Hertz rate);

/// Both ears through the minimum-phase filters of their curves.
Signal equalised(const Signal& ears, const std::array<std::vector<GainCurve>, 2>& curves);

}  // namespace pinna::dsp
