// How each band dies away, for continuing it.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "dsp/core/fft.hpp"
#include "dsp/shape/usable_ends.hpp"

namespace pinna::dsp {

/// How one band of a response dies away just before the frame at which its usable part ends.
struct LateDecay {
    /// For each frame; negative. It is common to both ears.
    double slope_db = 0;
    /// Each ear's mean square at that frame, without the noise.
    std::array<double, 2> power{};
    /// How far that lies below the band's start.
    Decibels fallen;
    /// <L R*> / sqrt(<L L*> <R R*>) of the analytic signals.
    Complex coherence;
};

/// One for each band of a BandSplit. Absent where a band shows no decay.
/// The slope is that of the last 35 dB above the noise, pooled with the octave to either side where that agrees.
std::vector<std::optional<LateDecay>> late_decays(const Signal& ears, const UsableEnds& ends);

}  // namespace pinna::dsp
