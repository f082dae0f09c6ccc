// Taking a cough or a knock out of one take by means of the others.
#pragma once

#include <span>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// burst_correction() fades out over this much at either end.
inline constexpr Seconds burst_edge = milliseconds(50);

/// What to add to the mean of aligned takes of one response so that a burst of noise in one of them is left out.
///
/// The takes are turned back into recordings, where a burst is short, and compared in cells of 10 ms by 100 Hz. A cell
/// that strays far from the others' median loses its weight. Up to four takes are also compared in pairs, where the
/// culprit is the one that is louder over many frequencies at that moment. Clean takes keep equal weights.
Signal burst_correction(std::span<const Signal> takes, SampleView excitation);

}  // namespace pinna::dsp
