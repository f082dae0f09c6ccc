// A kernel sampled into separable terms.
#pragma once

#include <algorithm>

#include "dsp/kernel/filter.hpp"

namespace pinna::dsp {

/// A sampled kernel as a sum of separable terms: k(x, y) = sum over j of across(|x|, j) * down(|y|, j).
struct Factors {
    Map across;
    Map down;

    [[nodiscard]] int terms() const { return across.height(); }
    /// How far the taps go on either side.
    [[nodiscard]] int reach_x() const { return across.width() - 1; }
    [[nodiscard]] int reach_y() const { return down.width() - 1; }
};

/// Each complex Gaussian gives two real separable terms, with weights that cancel heavily. This rotates them into
/// orthogonal terms, which do not cancel and so are safe in float, and drops those that cannot matter.
///
/// Taps that reach further than the map is wide or high are folded onto nearer ones that always read the same cell.
Factors factorize(const Kernel& kernel, const Smoothing& smoothing, int width, int height);

/// The cell that stands at any position along an axis of `size` cells.
inline int source_index(int position, int size, Edges edges) {
    if (position >= 0 && position < size) return position;
    if (edges == Edges::repeat) return std::clamp(position, 0, size - 1);
    const int within_period = (position < 0 ? -1 - position : position) % (2 * size);
    return within_period < size ? within_period : 2 * size - 1 - within_period;
}

/// Fills `padded` with a row's cells from position `first` on, each less `offset`.
void copy_padded(std::span<const float> row, int first, Edges edges, float offset, std::span<float> padded);

}  // namespace pinna::dsp
