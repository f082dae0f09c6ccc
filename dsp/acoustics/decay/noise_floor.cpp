#include "dsp/acoustics/decay/noise_floor.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/extent.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// The late decay is fitted between these heights above the noise, in dB.
constexpr double late_fit_top = 30;
constexpr double late_fit_bottom = 5;
constexpr double blocks_per_10_db = 5;
/// With this many independent values in a block, noise alone never stands 10 dB above its mean.
constexpr double least_values_per_block = 3;

/// Sound that follows a silence within this time is an echo or a delayed reverberation. Later, it is a disturbance.
constexpr Seconds latest_echo{0.3};

/// The line through the blocks that lie less than `top` dB above the noise, down to where two in a row are within
/// late_fit_bottom of it.
std::optional<Line> fit_above_noise(const Envelope& envelope, int block, double noise, double top) {
    const Samples power = block_means(envelope.power, block);
    if (peak(power) < 10 * noise) return std::nullopt;
    const double low = noise * power_of({late_fit_bottom});
    const double high = noise * power_of({top});
    int loudest = 0;
    int end = 0;
    for (SampleView rest = power; end == 0 || peak(rest) > 100 * noise;) {
        loudest = end += peak_index(rest);
        while (end < length(power) && peak(overlap(power, end, end + 2)) > low) ++end;
        rest = overlap(power, end, static_cast<int>(envelope.cell_at(latest_echo)) / block + 1);
    }
    int begin = loudest;
    while (begin < end - 3 && peak(overlap(power, begin, begin + 2)) > high) ++begin;
    if (end - begin < 2) return std::nullopt;

    Samples levels;
    for (int i = begin; i < end; ++i) levels.push_back(power_level(std::max(power[i] - noise, noise)).value);
    const Line line = fit_line(levels, (begin + 0.5) * block, block);
    return line.slope < 0 ? std::optional(line) : std::nullopt;
}

int cell_within(double cell, int first, int last) {
    return static_cast<int>(std::max<double>(first, std::min<double>(cell, last)));
}

/// Begins with blocks of 10 ms, and shortens them for a decay that is over sooner than that.
std::optional<Line> first_fit(const Envelope& envelope, double noise, int least_block) {
    for (int block = static_cast<int>(0.01 / envelope.step.value);; block /= 4) {
        const auto line = fit_above_noise(envelope, std::max(block, least_block), noise, INFINITY);
        if (line || block <= least_block) return line;
    }
}

}  // namespace

NoiseFloor find_noise_floor(const Envelope& envelope) {
    const SampleView power = envelope.power;
    const int cells = length(power);
    constexpr int fewest_judged = 20;
    if (cells < fewest_judged) return {.power = 0, .crossing = cells, .late_decay = std::nullopt};

    const int least_block =
        static_cast<int>(std::ceil(least_values_per_block / envelope.bandwidth.value / envelope.step.value));
    const int last_tenth = cells - cells / 10;
    // No sample format is more precise than this, so anything weaker is a filter's own ringing.
    const double least_noise = peak(power) * power_of({-160});
    const auto noise_from = [&](int cell) { return std::max(mean(power.subspan(cell)), least_noise); };
    double noise = noise_from(last_tenth);
    std::optional<Line> line = noise > 0 ? first_fit(envelope, noise, least_block) : std::nullopt;
    if (!line) return {.power = noise, .crossing = cells, .late_decay = std::nullopt};

    for (int iteration = 0; iteration < 5; ++iteration) {
        noise = noise_from(cell_within(line->reaches(power_level(noise).value - 10), 1, last_tenth));
        const int block = cell_within(-10 / line->slope / blocks_per_10_db, least_block, cells / 4);
        const std::optional<Line> refined = fit_above_noise(envelope, block, noise, late_fit_top);
        if (!refined) break;
        line = refined;
    }
    return {
        .power = noise, .crossing = cell_within(line->reaches(power_level(noise).value), 1, cells), .late_decay = line};
}

std::optional<int> end_of_decay(SampleView response, Hertz rate) {
    const NoiseFloor noise = find_noise_floor(broadband_envelope(sounding_part(response, rate), rate));
    return noise.late_decay ? std::optional(onset(response) + noise.crossing) : std::nullopt;
}

int common_end_of_decay(const Signal& ears) {
    return std::min(end_of_decay(ears[0], ears.rate()).value_or(0), end_of_decay(ears[1], ears.rate()).value_or(0));
}

}  // namespace pinna::dsp
