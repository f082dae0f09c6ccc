#pragma once

#include <optional>

#include "dsp/core/series.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

struct NoiseFloor {
    /// The mean square of the noise. Where a response ends before it meets noise, that of its last tenth.
    double power = 0;
    /// The frame at which the decay meets the noise.
    int crossing = 0;
    /// The late decay without the noise, as the level of the mean square in dB against frames.
    /// Absent when there is no decay to be seen above the noise.
    std::optional<Line> late_decay;
};

/// Lundeby's iteration (Lundeby, Vigran, Bietz and Vorländer, Acustica 81, 1995) on a response that begins at its
/// onset. Trailing zeros are ignored.
NoiseFloor find_noise_floor(SampleView response, Hertz rate);

/// The frame at which a response, with any silence in front, sinks into its noise.
int end_of_decay(SampleView response, Hertz rate);

}  // namespace pinna::dsp
