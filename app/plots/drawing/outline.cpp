#include "app/plots/drawing/outline.hpp"

#include <algorithm>

namespace pinna::plots {
namespace {

constexpr int points_per_extreme = 64;

dsp::Interval extremes_between(const Curve& curve, int first, int end) {
    dsp::Interval found{curve.y[first], curve.y[first]};
    for (int i = first; i < end;) {
        const bool whole = i % points_per_extreme == 0 && i + points_per_extreme <= end &&
                           i / points_per_extreme < dsp::length(curve.extremes);
        const dsp::Interval next =
            whole ? curve.extremes[i / points_per_extreme] : dsp::Interval{curve.y[i], curve.y[i]};
        found = {std::min(found.low, next.low), std::max(found.high, next.high)};
        i += whole ? points_per_extreme : 1;
    }
    return found;
}

}  // namespace

void index_curve(Curve& curve) {
    curve.extremes.clear();
    for (int first = 0; first + points_per_extreme <= dsp::length(curve.y); first += points_per_extreme) {
        curve.extremes.push_back(extremes_between(curve, first, first + points_per_extreme));
    }
}

Outline outline(const Curve& curve, dsp::Interval range, int columns) {
    const auto index_of = [&](double x) {
        return static_cast<int>(std::ranges::lower_bound(curve.x, x) - curve.x.begin());
    };
    const int first = std::max(0, index_of(range.low) - 1);
    const int end = std::min(dsp::length(curve.x), index_of(range.high) + 1);
    if (curve.extremes.empty() || end - first <= 3 * columns) {
        return {{curve.x.begin() + first, curve.x.begin() + end}, {curve.y.begin() + first, curve.y.begin() + end}};
    }
    Outline outlined{{}, {}, true};
    // Whole multiples of one width, so that the picture does not flicker as it is dragged.
    const int width = (end - first) / columns;
    for (int begin = first / width * width; begin < end; begin += width) {
        const dsp::Interval extremes = extremes_between(curve, begin, std::min(begin + width, dsp::length(curve.x)));
        const bool rising = begin / width % 2 == 0;
        outlined.x.insert(outlined.x.end(), 2, curve.x[begin]);
        outlined.y.insert(outlined.y.end(),
                          {rising ? extremes.low : extremes.high, rising ? extremes.high : extremes.low});
    }
    return outlined;
}

}  // namespace pinna::plots
