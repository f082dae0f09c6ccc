#include "dsp/acoustics/parameters.hpp"

#include <cmath>

#include <fmt/core.h>

#include "dsp/acoustics/onset.hpp"
#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// ISO 3382-1 wants the noise this far below the bottom of an evaluation range.
constexpr double noise_margin_db = 10;

Figure withheld(std::string reason) {
    return {.value = std::nullopt, .reason = std::move(reason)};
}

Figure given(double value) {
    return {.value = value, .reason = {}};
}

Figure too_little_range(double needed_db, Decibels range) {
    return withheld(
        fmt::format("needs {:.0f} dB of decay range, and there are {:.0f} dB", needed_db, std::floor(range.value)));
}

Figure decay_time(const DecayCurve& decay, Decibels range, Decibels upper, Decibels lower) {
    const double needed = noise_margin_db - lower.value;
    if (range.value < needed) return too_little_range(needed, range);
    const std::optional<Line> line = decay.fit(upper, lower);
    if (!line) return withheld("the direct sound alone carries the decay across this span");
    return given(-60 / line->slope);
}

/// The share of the energy that arrives before `boundary`.
Figure early_share(const DecayCurve& decay, Decibels range, Seconds boundary) {
    if (range.value < noise_margin_db) return too_little_range(noise_margin_db, range);
    const SampleView remaining = decay.remaining_energy();
    const int frame = frames_in(boundary, decay.rate());
    if (frame >= length(remaining)) {
        return withheld(fmt::format("the response ends, or meets its noise, within {:.0f} ms", 1000 * boundary.value));
    }
    const double share = 1 - remaining[frame] / remaining.front();
    return share > 0 && share < 1 ? given(share) : withheld("the early or the late sound is lost in the noise");
}

Figure clarity(const Figure& share) {
    return share.value ? given(power_level(*share.value / (1 - *share.value)).value) : share;
}

}  // namespace

RoomParameters room_parameters(const DecayCurve& decay) {
    const std::optional<Decibels> range = decay.range();
    if (!range) {
        const Figure none = withheld("there is no decay above the noise");
        return {none, none, none, none, none, none, none};
    }
    const Figure definition = early_share(decay, *range, milliseconds(50));
    return {.edt_s = decay_time(decay, *range, {0}, {-10}),
            .t20_s = decay_time(decay, *range, {-5}, {-25}),
            .t30_s = decay_time(decay, *range, {-5}, {-35}),
            .c50_db = clarity(definition),
            .c80_db = clarity(early_share(decay, *range, milliseconds(80))),
            .d50 = definition,
            .decay_range_db = given(range->value)};
}

ChannelAnalysis analyze_channel(SampleView response, Hertz rate) {
    const DecayCurve decay(response.subspan(onset(response)), rate);
    ChannelAnalysis analysis{.broadband = room_parameters(decay), .peak_to_noise = std::nullopt};
    if (decay.noise().power > 0) analysis.peak_to_noise = power_level(square(peak(response)) / decay.noise().power);
    return analysis;
}

}  // namespace pinna::dsp
