// Sharp bounds on a probability, from a mean and a variance.
#pragma once

#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// All that is known of a variable X.
struct BoundedMoments {
    /// X never leaves it.
    Interval bounds;
    double mean = 0;
    double variance = 0;
};

/// The sharp bounds on P(X < threshold): no distribution with these moments lies outside them. One of at most three
/// points attains the lower bound, and comes as close as you like to the upper. Refuses moments that no distribution
/// within the bounds has.
Interval probability_below(const BoundedMoments& known, double threshold);

/// The least possible P(X > threshold) for X within [0, 1] and a threshold in [0, 1), when the mean and the mean
/// square are each known to within `slack`. Unchecked, for inner loops.
double least_share_above(double mean, double variance, double threshold, double slack = 0) noexcept;

}  // namespace pinna::dsp
