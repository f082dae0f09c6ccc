#include "dsp/statistics/moments.hpp"

#include <cmath>

#include "dsp/core/errors.hpp"

namespace pinna::dsp {

Moments::Moments(SampleView values) {
    for (const double value : values) add(value);
}

void Moments::add(double value, double weight) {
    require(std::isfinite(value) && std::isfinite(weight) && weight >= 0,
            "moments need finite values, and weights from 0 up");
    Moments single;
    single.weight_ = weight;
    single.mean_ = value;
    merge(single);
}

void Moments::merge(const Moments& other) {
    if (other.weight_ == 0) return;
    const double step = other.mean_ - mean_;
    const double share = other.weight_ / (weight_ + other.weight_);
    squared_deviations_ += other.squared_deviations_ + weight_ * share * step * step;
    mean_ = std::lerp(mean_, other.mean_, share);
    weight_ += other.weight_;
}

double Moments::mean() const {
    require(weight_ > 0, "there are no values to take moments of");
    return mean_;
}

double Moments::variance() const {
    require(weight_ > 0, "there are no values to take moments of");
    return squared_deviations_ / weight_;
}

}  // namespace pinna::dsp
