#include "dsp/measure/diagnosis.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsp/acoustics/onset.hpp"
#include "dsp/acoustics/parameters.hpp"

namespace pinna::dsp {
namespace {

/// With less, the noise is plain to hear in a convolver and T20 is out of reach.
constexpr Decibels least_peak_to_noise{50};

std::string_view microphone_name(int channel, int channels) {
    if (channels == 1) return "the microphone";
    return channel == 0 ? "the left ear" : "the right ear";
}

/// Whether a decay is still falling, and still audible, where the response ends.
bool is_cut_short(const DecayCurve& decay) {
    return decay.noise().crossing > 0.85 * length(decay.envelope().power) &&
           decay.range().value_or(Decibels{INFINITY}) < Decibels{60};
}

}  // namespace

std::optional<Warning> check_clipping(const Signal& recording) {
    // A float file may pass 1.0 unharmed, so it is the flat top that counts.
    const double top = peak(recording);
    if (top < full_scale) return std::nullopt;
    std::ptrdiff_t at_top = 0;
    for (const Samples& channel : recording) {
        for (int i = 1; i < length(channel); ++i) {
            if (channel[i] == channel[i - 1] && std::abs(channel[i]) >= full_scale * top) ++at_top;
        }
    }
    if (at_top == 0) return std::nullopt;
    return Warning{"clipped",
                   "The recording clips. Lower the level or the microphone gain by 10 dB and measure again."};
}

ResponseCheck check_response(const Signal& response) {
    ResponseCheck check;
    bool cut_short = false;
    for (int channel = 0; channel < response.channels(); ++channel) {
        const SampleView ear = response[channel];
        const DecayCurve decay(ear, response.rate());
        const Decibels above_noise = peak_to_noise(decay).value_or(Decibels{INFINITY});
        if (!holds_response(ear)) {
            check.warnings.push_back(
                {"dead-channel", fmt::format("There is only noise at {}. Check its cable, power and input.",
                                             microphone_name(channel, response.channels()))});
            continue;
        }
        cut_short = cut_short || is_cut_short(decay);
        check.peak_to_noise = std::min(check.peak_to_noise.value_or(above_noise), above_noise);
    }
    if (cut_short) {
        check.warnings.push_back(
            {"tail-cut", fmt::format("The room still rings where the response ends, after {:.1f} s. "
                                     "Leave more silence after each sweep (--gap).",
                                     response.duration().value)});
    } else if (check.peak_to_noise && *check.peak_to_noise < least_peak_to_noise) {
        check.warnings.push_back(
            {"low-snr", fmt::format("The response stands only {:.0f} dB above the noise. Play louder, "
                                    "or use a longer sweep or more takes.",
                                    check.peak_to_noise->value)});
    }
    return check;
}

}  // namespace pinna::dsp
