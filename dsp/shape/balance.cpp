#include "dsp/shape/balance.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/curves/spectrum.hpp"
#include "dsp/acoustics/decay/noise_floor.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// From 40 ms on, up to two thirds of the way to the noise.
std::optional<Signal> reverberation_of(const Signal& ears) {
    const int arrival = first_arrival(ears);
    const int end = common_end_of_decay(ears);
    const int skipped = ears.frames_in(milliseconds(40));
    const int frames = (end - arrival) * 2 / 3 - skipped;
    return frames >= skipped ? std::optional(ears.slice(arrival + skipped, frames)) : std::nullopt;
}

}  // namespace

Decibels midrange_level_difference(const Signal& ears) {
    const Samples centres = logarithmic_frequencies({200}, {3200}, 3);
    const auto level = [&](int ear) { return mean(smoothed_magnitude_db(ears[ear], ears.rate(), centres, 1.0 / 3)); };
    return {level(0) - level(1)};
}

std::optional<Decibels> microphone_imbalance(std::span<const Signal> responses,
                                             std::span<const std::optional<Direction>> directions) {
    Samples mirrored;
    Samples reverberant;
    for (int i = 0; i < length(responses); ++i) {
        const Signal& ears = responses[i];
        if (!both_ears_sound(ears)) continue;
        const auto mirrors = [&](const std::optional<Direction>& other) {
            return directions[i] && other && degrees_between(directions[i]->mirrored(), *other) < 1;
        };
        if (std::ranges::any_of(directions, mirrors)) {
            mirrored.push_back(midrange_level_difference(ears).value);
        } else if (const std::optional<Signal> late = reverberation_of(ears)) {
            reverberant.push_back(midrange_level_difference(*late).value);
        }
    }
    if (mirrored.empty() && reverberant.empty()) return std::nullopt;
    return Decibels{mean(mirrored.empty() ? reverberant : mirrored)};
}

void remove_imbalance(Signal& ears, Decibels imbalance) {
    for (int ear = 0; ear < 2; ++ear) {
        const double gain = amplitude_of({(ear - 0.5) * imbalance.value});
        for (double& sample : ears[ear]) sample *= gain;
    }
}

}  // namespace pinna::dsp
