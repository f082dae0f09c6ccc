#pragma once

#include <span>
#include <vector>

#include "dsp/core/units.hpp"

namespace pinna::dsp {

inline constexpr Decibels meter_clip_level{-0.1};

/// How much of a meter's bar a level fills: nothing at -72 dBFS, all at full scale.
double meter_deflection(Decibels level);

/// Peak meters that rise at once and fall by 30 dB a second.
class LevelMeter {
public:
    LevelMeter(Hertz rate, int channels);

    void feed(std::span<const float> interleaved);
    /// Re full scale, one for each channel.
    [[nodiscard]] std::vector<Decibels> levels() const;

private:
    double fall_per_frame_;
    std::vector<double> held_;
};

}  // namespace pinna::dsp
