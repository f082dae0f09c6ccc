#include "dsp/acoustics/noise_floor.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/onset.hpp"
#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// The late decay is fitted between these heights above the noise, in dB.
constexpr double late_fit_top = 30;
constexpr double late_fit_bottom = 5;
constexpr double blocks_per_10_db = 5;

SampleView without_trailing_zeros(SampleView response) {
    while (!response.empty() && response.back() == 0) response = response.first(response.size() - 1);
    return response;
}

double mean_square_from(SampleView response, int first) {
    const SampleView rest = response.subspan(first);
    return energy(rest) / length(rest);
}

/// The line through the blocks that lie less than `top` dB above the noise, down to where two in a row are within
/// late_fit_bottom of it.
std::optional<Line> fit_above_noise(SampleView response, int block, double noise, double top) {
    const Samples power = block_power(response, block);
    if (power.empty()) return std::nullopt;
    const double low = noise * power_of({late_fit_bottom});
    const int loudest = peak_index(power);
    int end = loudest;
    while (end < length(power) && peak(overlap(power, end, end + 2)) > low) ++end;
    int begin = loudest;
    while (begin < end - 3 && peak(overlap(power, begin, begin + 2)) > noise * power_of({top})) ++begin;
    if (end - begin < 2) return std::nullopt;

    Samples levels;
    for (int i = begin; i < end; ++i) levels.push_back(power_level(std::max(power[i] - noise, noise)).value);
    const Line line = fit_line(levels, (begin + 0.5) * block, block);
    return line.slope < 0 ? std::optional(line) : std::nullopt;
}

int frame_within(double frame, int frames) {
    return static_cast<int>(std::clamp<double>(frame, 1, frames));
}

/// Begins with blocks of 10 ms, and shortens them for a decay that is over sooner than that.
std::optional<Line> first_fit(SampleView response, Hertz rate, double noise) {
    for (int block = frames_in(milliseconds(10), rate); block >= 4; block /= 4) {
        if (const auto line = fit_above_noise(response, block, noise, INFINITY)) return line;
    }
    return std::nullopt;
}

}  // namespace

NoiseFloor find_noise_floor(SampleView response, Hertz rate) {
    response = without_trailing_zeros(response);
    const int frames = length(response);
    constexpr int shortest_judged = 20;
    if (frames < shortest_judged) return {.power = 0, .crossing = frames, .late_decay = std::nullopt};

    const int last_tenth = frames - frames / 10;
    double noise = mean_square_from(response, last_tenth);
    std::optional<Line> line = noise > 0 ? first_fit(response, rate, noise) : std::nullopt;
    if (!line) return {.power = noise, .crossing = frames, .late_decay = std::nullopt};

    for (int iteration = 0; iteration < 5; ++iteration) {
        const int quiet_from = frame_within(line->reaches(power_level(noise).value - 10), last_tenth);
        noise = mean_square_from(response, quiet_from);
        const int block = frame_within(-10 / line->slope / blocks_per_10_db, frames / 4);
        const std::optional<Line> refined = fit_above_noise(response, block, noise, late_fit_top);
        if (!refined) break;
        line = refined;
    }
    return {
        .power = noise, .crossing = frame_within(line->reaches(power_level(noise).value), frames), .late_decay = line};
}

int end_of_decay(SampleView response, Hertz rate) {
    const int start = onset(response);
    return start + find_noise_floor(response.subspan(start), rate).crossing;
}

}  // namespace pinna::dsp
