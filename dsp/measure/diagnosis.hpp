#pragma once

#include <optional>
#include <vector>

#include "dsp/core/errors.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// What counts as full scale: converters stop a step or two short of 1.
inline constexpr double full_scale = 0.999;

/// `clipped`, if a channel dwells at full scale.
std::optional<Warning> check_clipping(const Signal& recording);

struct ResponseCheck {
    /// Of the worse ear that is not dead.
    std::optional<Decibels> peak_to_noise;
    /// `dead-channel`, `low-snr` and `tail-cut`, as far as they apply.
    std::vector<Warning> warnings;
};

ResponseCheck check_response(const Signal& response);

}  // namespace pinna::dsp
