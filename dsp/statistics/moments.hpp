// A running mean and variance.
#pragma once

#include "dsp/core/series.hpp"

namespace pinna::dsp {

/// The weighted mean and variance of values seen so far. It keeps the spread about the mean and not the sum of
/// squares (Welford; Chan, Golub and LeVeque), so values far from zero lose no precision, and parts can be merged in
/// any order.
class Moments {
public:
    Moments() = default;
    explicit Moments(SampleView values);

    /// The value must be finite, and the weight finite and not negative.
    void add(double value, double weight = 1);
    void merge(const Moments& other);

    [[nodiscard]] double weight() const { return weight_; }
    /// These two refuse when there is no weight. The variance is that of the values themselves, with no n - 1.
    [[nodiscard]] double mean() const;
    [[nodiscard]] double variance() const;

private:
    double weight_ = 0;
    double mean_ = 0;
    double squared_deviations_ = 0;
};

}  // namespace pinna::dsp
