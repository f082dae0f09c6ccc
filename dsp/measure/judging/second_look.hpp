// Comparing a response with a witness chirp's, or with another take's. Levels are compared and not waveforms, since a
// living head sways.
#pragma once

#include <span>
#include <vector>

#include "dsp/acoustics/decay/bands.hpp"
#include "dsp/measure/deconvolving/raw_responses.hpp"

namespace pinna::dsp {

/// The energy that a second look found, over that of the response.
struct EnergyRatio {
    double value = 1;
    /// Its standard deviation from the noise.
    double scatter = INFINITY;

    /// The response's level over the look's.
    [[nodiscard]] double difference_db() const;
    /// Its magnitude, or 0 if the noise could explain it.
    [[nodiscard]] double significant_db() const;
    /// As much of its magnitude as the noise cannot explain.
    [[nodiscard]] double certain_db() const;
    [[nodiscard]] double scatter_db() const;
};

struct SecondLook {
    /// All bands of the first ear, and then those of the second.
    std::vector<EnergyRatio> levels;
    /// For each of those, the response's own energy in each Hz.
    Samples densities;
    /// At each ear: of the sound that follows when the decay has fallen by 20 dB, and of all that is left after 30 dB.
    std::vector<EnergyRatio> late;
};

/// `response` is a raw one, and `bands` are third octaves that both excitations cover.
SecondLook take_second_look(const Signal& response, const RawPass& look, std::span<const Band> bands);

/// `look`, with its noise lowered by the others wherever they say the same.
SecondLook pooled(SecondLook look, std::span<const SecondLook> others);

}  // namespace pinna::dsp
