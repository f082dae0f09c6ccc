// Values over two axes.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "dsp/core/errors.hpp"

namespace pinna::dsp {

/// A rectangle of cells, stored row by row.
template <class Cell>
class Grid {
public:
    Grid() = default;
    Grid(int width, int height, Cell fill = {}) : width_(width), height_(height) {
        require(width >= 0 && height >= 0 && 1.0 * width * height <= 1e9, "a map may have up to a billion cells");
        cells_.assign(static_cast<std::size_t>(width) * height, fill);
    }

    [[nodiscard]] int width() const { return width_; }
    [[nodiscard]] int height() const { return height_; }
    template <class Other>
    [[nodiscard]] bool same_size_as(const Grid<Other>& other) const {
        return width_ == other.width() && height_ == other.height();
    }

    Cell& operator()(int x, int y) { return cells_[y * width_ + x]; }
    const Cell& operator()(int x, int y) const { return cells_[y * width_ + x]; }
    [[nodiscard]] std::span<Cell> row(int y) { return cells().subspan(y * width_, width_); }
    [[nodiscard]] std::span<const Cell> row(int y) const { return cells().subspan(y * width_, width_); }
    [[nodiscard]] std::span<Cell> cells() { return cells_; }
    [[nodiscard]] std::span<const Cell> cells() const { return cells_; }

private:
    int width_ = 0;
    int height_ = 0;
    std::vector<Cell> cells_;
};

/// A picture, or any quantity over two axes.
using Map = Grid<float>;

/// Non-zero where a map holds data.
using Mask = Grid<std::uint8_t>;

}  // namespace pinna::dsp
