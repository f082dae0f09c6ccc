// How loud music is through filters.
#pragma once

#include <span>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// The integrated loudness by ITU-R BS.1770, in LUFS, of interleaved music heard through filters, which hold each
/// input's left and right ear. It is gated relative to itself alone, so it follows the filters' gain exactly. Where the
/// music is too short or silent, pink noise at the loudness of usual music stands in.
Decibels loudness_through(const Signal& filters, std::span<const float> music);

}  // namespace pinna::dsp
