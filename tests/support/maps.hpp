// Random maps, and slow references for filtering them.
#pragma once

#include <functional>

#include "dsp/kernel/filter.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

/// Blocks of a few cells with random values within `range`, a third of them on its ends.
dsp::Map random_map(Random& random, int width, int height, dsp::Interval range = {0, 1});

/// Random cells hold data with that probability, apart from one solid hole.
dsp::Mask random_mask(Random& random, int width, int height, double share);

/// The slow reference: the mean of `value` around one cell, with the kernel's radial profile as the weight of each
/// cell in its square, in double precision. An empty mask means that all cells hold data.
double direct_mean(const dsp::Map& map, int x, int y, const dsp::Kernel& kernel, const dsp::Smoothing& smoothing,
                   const dsp::Mask& mask = {}, const std::function<double(double)>& value = std::identity());

/// The corners, and `count` random cells.
std::vector<std::pair<int, int>> cells_to_try(Random& random, const dsp::Map& map, int count);

}  // namespace pinna::test
