#include "tests/support/maps.hpp"

#include <algorithm>
#include <cmath>

namespace pinna::test {

using namespace dsp;

namespace {

int inside(int position, int size, Edges edges) {
    if (edges == Edges::repeat) return std::clamp(position, 0, size - 1);
    while (position < 0 || position >= size) position = position < 0 ? -1 - position : 2 * size - 1 - position;
    return position;
}

}  // namespace

Map random_map(Random& random, int width, int height, Interval range) {
    const int block = static_cast<int>(uniform(random, 1, 8));
    Map coarse(width / block + 1, height / block + 1);
    for (float& cell : coarse.cells()) {
        cell = static_cast<float>(std::lerp(range.low, range.high, std::clamp(uniform(random, -0.25, 1.25), 0.0, 1.0)));
    }
    Map map(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) map(x, y) = coarse(x / block, y / block);
    }
    return map;
}

Mask random_mask(Random& random, int width, int height, double share) {
    Mask mask(width, height);
    for (int y = 0; y < height; ++y) {
        for (int x = 0; x < width; ++x) {
            const bool in_hole = 2 * x > width && 3 * y < height;
            mask(x, y) = !in_hole && uniform(random, 0, 1) < share ? 1 : 0;
        }
    }
    return mask;
}

double direct_mean(const Map& map, int x, int y, const Kernel& kernel, const Smoothing& smoothing, const Mask& mask,
                   const std::function<double(double)>& value) {
    const int reach_x = static_cast<int>(kernel.reach * smoothing.radius_x);
    const int reach_y = static_cast<int>(kernel.reach * smoothing.radius_y);
    double total = 0;
    double weights = 0;
    for (int dy = -reach_y; dy <= reach_y; ++dy) {
        for (int dx = -reach_x; dx <= reach_x; ++dx) {
            const int column = inside(x + dx, map.width(), smoothing.edges);
            const int row = inside(y + dy, map.height(), smoothing.edges);
            if (!mask.cells().empty() && mask(column, row) == 0) continue;
            const double weight =
                kernel.at(std::hypot(dx == 0 ? 0 : dx / smoothing.radius_x, dy == 0 ? 0 : dy / smoothing.radius_y));
            total += weight * value(map(column, row));
            weights += weight;
        }
    }
    return total / weights;
}

std::vector<std::pair<int, int>> cells_to_try(Random& random, const Map& map, int count) {
    const int right = map.width() - 1;
    const int bottom = map.height() - 1;
    std::vector<std::pair<int, int>> cells{{0, 0}, {right, 0}, {0, bottom}, {right, bottom}};
    for (int i = 0; i < count; ++i) {
        const int x = std::uniform_int_distribution(0, right)(random);
        cells.emplace_back(x, std::uniform_int_distribution(0, bottom)(random));
    }
    return cells;
}

}  // namespace pinna::test
