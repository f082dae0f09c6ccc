#include "dsp/acoustics/decay.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "dsp/core/decibels.hpp"

namespace pinna::dsp {
namespace {

/// The integral of the late decay from the crossing point to infinity.
double energy_under_noise(const NoiseFloor& noise) {
    if (!noise.late_decay) return 0;
    const double frames_per_neper = -10 / std::numbers::ln10 / noise.late_decay->slope;
    return power_of({noise.late_decay->at(noise.crossing)}) * frames_per_neper;
}

}  // namespace

DecayCurve::DecayCurve(SampleView response, Hertz rate)
    : rate_(rate), noise_(find_noise_floor(response, rate)), remaining_(noise_.crossing + 1) {
    double integral = energy_under_noise(noise_);
    remaining_.back() = integral;
    for (int i = noise_.crossing - 1; i >= 0; --i) {
        integral += square(response[i]) - noise_.power;
        remaining_[i] = std::max(integral, remaining_[i + 1]);
    }
}

std::optional<Decibels> DecayCurve::range() const {
    if (remaining_.back() <= 0) return std::nullopt;
    return power_level(remaining_.front() / remaining_.back());
}

std::optional<Line> DecayCurve::fit(Decibels upper, Decibels lower) const {
    const double total = remaining_.front();
    const auto begin = std::ranges::lower_bound(remaining_, total * power_of(upper), std::greater());
    const auto end = std::ranges::upper_bound(remaining_, total * power_of(lower), std::greater());
    if (end == remaining_.end() || end - begin < 2) return std::nullopt;

    Samples levels(end - begin);
    std::transform(begin, end, levels.begin(), [&](double left) { return power_level(left / total).value; });
    const double step = 1 / rate_.value;
    const Line line = fit_line(levels, static_cast<double>(begin - remaining_.begin()) * step, step);
    return levels.back() < levels.front() ? std::optional(line) : std::nullopt;
}

}  // namespace pinna::dsp
