#pragma once

#include <optional>

#include "dsp/acoustics/noise_floor.hpp"

namespace pinna::dsp {

/// Schroeder's backward integral E(t) of the squared response from t on, with the noise power subtracted, cut at
/// the crossing point, and with the late decay's own continuation added for the part that the noise hides.
class DecayCurve {
public:
    /// `response` begins at its onset, which is frame 0 of the curve.
    DecayCurve(SampleView response, Hertz rate);

    [[nodiscard]] Hertz rate() const { return rate_; }
    [[nodiscard]] const NoiseFloor& noise() const { return noise_; }

    /// E from frame 0 to the crossing point. It never rises.
    [[nodiscard]] SampleView remaining_energy() const { return remaining_; }

    /// How far the curve has fallen at the crossing point. Absent when no decay stands above the noise.
    [[nodiscard]] std::optional<Decibels> range() const;

    /// The least-squares line through the curve between two levels re E(0), as dB against seconds.
    /// Absent when the curve does not get to the lower one, or leaps across the span.
    [[nodiscard]] std::optional<Line> fit(Decibels upper, Decibels lower) const;

private:
    Hertz rate_;
    NoiseFloor noise_;
    Samples remaining_;
};

}  // namespace pinna::dsp
