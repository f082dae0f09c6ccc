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

std::optional<double> clipping_level(const Signal& recording) {
    for (const Samples& channel : recording) {
        if (has_flat_top(channel)) return peak(channel);
    }
    for (const Samples& channel : recording) {
        for (const double sign : {1, -1}) {
            if (const std::optional<double> level = pile_up_level(channel, sign)) return level;
        }
    }
    return std::nullopt;
}

}  // namespace

std::optional<Clipping> find_clipping(const Signal& recording) {
    const std::optional<double> level = clipping_level(recording);
    if (!level) return std::nullopt;
    Clipping found{amplitude_level(*level), {}};
    const int cell = recording.frames_in(milliseconds(10));
    for (int first = 0; first < recording.frames(); first += cell) {
        const auto reaches_it = [&](const Samples& channel) {
            return peak(overlap(channel, first, first + cell)) >= 0.98 * *level;
        };
        if (std::ranges::any_of(recording, reaches_it)) found.frames.push_back(first);
    }
    return found;
}

Warning clipping_warning(Decibels level) {
    const std::string where =
        level < amplitude_level(full_scale)
            ? fmt::format(" at {:.0f} dBFS, probably in the microphone or its preamplifier", level.value)
            : "";
    return {Code::clipped, fmt::format("The recording clips{}.", where), {Remedy::lower_level}};
}

}  // namespace pinna::dsp
