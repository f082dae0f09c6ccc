#include "dsp/measure/judging/clipping.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// A float file may pass 1.0 unharmed, so it is the flat top that counts.
bool has_flat_top(SampleView channel) {
    const double top = peak(channel);
    const auto flat = [&](double one, double next) { return one == next && std::abs(one) >= full_scale * top; };
    return top >= full_scale && std::ranges::adjacent_find(channel, flat) != channel.end();
}

/// The level on one side of the mean at which the samples pile up, if any.
std::optional<double> pile_up_level(SampleView channel, double sign) {
    constexpr int bins = 200;
    constexpr int width = 4;
    const double centre = mean(channel);
    double top = 0;
    for (const double sample : channel) top = std::max(top, sign * (sample - centre));
    // Quieter than this, the steps of a 16-bit file would look like piles.
    if (top < 0.01) return std::nullopt;
    Samples counts(bins + 1);
    for (const double sample : channel) {
        const double share = sign * (sample - centre) / top;
        if (share > 0.4) counts[static_cast<int>(share * bins)] += 1;
    }
    // A steady tone has 0.8 times as many samples in its top 2% as in the 8% below. Resampling adds overshoots above
    // a pile, so one is sought further down too.
    for (int end = bins + 1; end > bins * 6 / 10; --end) {
        const double pile = sum(overlap(counts, end - width, end));
        const double below = sum(overlap(counts, end - 5 * width, end - width));
        const double above = sum(overlap(counts, end, bins + 1));
        if (pile > std::max(100.0, above) && pile > 1.3 * below + 4 * std::sqrt(pile)) {
            return std::abs(centre + sign * top * (end - width / 2.0) / bins);
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Warning> check_clipping(const Signal& recording) {
    if (std::ranges::any_of(recording, has_flat_top)) {
        return Warning{Code::clipped, "The recording clips.", {Remedy::lower_level}};
    }
    for (const Samples& channel : recording) {
        for (const double sign : {1, -1}) {
            const std::optional<double> level = pile_up_level(channel, sign);
            if (!level) continue;
            return Warning{Code::clipped,
                           fmt::format("The recording clips at {:.0f} dBFS, probably in the microphone or its "
                                       "preamplifier.",
                                       amplitude_level(*level).value),
                           {Remedy::lower_level}};
        }
    }
    return std::nullopt;
}

}  // namespace pinna::dsp
