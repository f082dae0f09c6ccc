#include "dsp/measure/level_meter.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/decibels.hpp"

namespace pinna::dsp {

double meter_deflection(Decibels level) {
    return std::clamp(1 + level.value / 72, 0.0, 1.0);
}

LevelMeter::LevelMeter(Hertz rate, int channels) : fall_per_frame_(amplitude_of({-30 / rate.value})), held_(channels) {}

void LevelMeter::feed(std::span<const float> interleaved) {
    for (std::size_t i = 0; i < interleaved.size(); ++i) {
        double& held = held_[i % held_.size()];
        held = std::max<double>(held * fall_per_frame_, std::abs(interleaved[i]));
    }
}

std::vector<Decibels> LevelMeter::levels() const {
    std::vector<Decibels> levels(held_.size());
    std::ranges::transform(held_, levels.begin(), amplitude_level);
    return levels;
}

}  // namespace pinna::dsp
