// The gain at which filters cannot clip.
#pragma once

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

inline constexpr Decibels safe_gain_headroom{0.5};

/// The one gain for all channels with which a full-scale tone of any frequency, played on all speakers at once in
/// the worst phase, stays safe_gain_headroom short of clipping. `filters` holds each speaker's left and right ear.
/// More than twelve are directions for a player to choose from, and then the loudest eight count.
Decibels safe_gain(const Signal& filters);

}  // namespace pinna::dsp
