// Means, variances and guaranteed shares around each cell of a map.
#pragma once

#include "dsp/core/units.hpp"
#include "dsp/kernel/filter.hpp"

namespace pinna::dsp {

/// What each cell's neighbourhood holds, with the kernel's samples as weights. The map and its square are filtered
/// once, on construction; everything after that is arithmetic on each cell.
///
/// All results are NaN wherever a masked filter gives no answer.
class LocalStatistics {
public:
    /// Every cell with data must lie within `bounds`, and the kernel must be non-negative.
    /// An empty mask means that all cells hold data.
    LocalStatistics(const Map& map, Interval bounds, const Kernel& kernel, const Smoothing& smoothing,
                    const Mask& mask = {});

    [[nodiscard]] Map mean() const;
    /// The standard deviation.
    [[nodiscard]] Map spread() const;

    /// The share of each neighbourhood that is certain to lie above the threshold, allowing for the filter's own
    /// rounding. It is a statement about the cells, not a confidence level.
    [[nodiscard]] Map share_above(double threshold) const;
    /// The same, below the threshold.
    [[nodiscard]] Map share_below(double threshold) const;

private:
    /// A map of convert(mean, variance, slack), where the bounds are scaled to [0, 1].
    template <class Convert>
    [[nodiscard]] Map from_moments(Convert convert) const;
    [[nodiscard]] Map share_beyond(double threshold, bool below) const;

    Interval bounds_;
    /// Of the values scaled to [-1/2, 1/2], where their squares round least.
    Map mean_;
    Map mean_square_;
    /// Empty without a mask.
    Map coverage_;
};

}  // namespace pinna::dsp
