#include "dsp/statistics/local_statistics.hpp"

#include "dsp/kernel/discs.hpp"
#include "dsp/statistics/bounds.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/maps.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("local statistics equal weighted counts and never promise more than is there") {
    const int seed = GENERATE(range(0, 18));
    Random random(seed);
    const Interval bounds{-90, -10};
    Map map = random_map(random, 70, 50, bounds);
    // Two levels close together make the bound tight, and so sensitive to rounding.
    if (seed % 3 == 1) {
        std::ranges::transform(map.cells(), map.cells().begin(),
                               [](float cell) { return cell < -60 ? -50.0F : -49.9F; });
    }
    if (seed % 3 == 2) {
        std::ranges::transform(map.cells(), map.cells().begin(),
                               [](float cell) { return cell < -60 ? -90.0F : -10.0F; });
    }
    const Mask mask = seed % 4 == 0 ? random_mask(random, 70, 50, 0.3) : Mask();
    const Kernel kernel = seed % 9 == 0 ? gaussian_kernel() : disc_kernel(seed % 9, usual_transition, true);
    const Smoothing smoothing{uniform(random, 2, 12) / kernel.reach, uniform(random, 2, 12) / kernel.reach,
                              Edges::mirror, seed % 2 == 0 ? FilterPath::fft : FilterPath::separable};
    const LocalStatistics statistics(map, bounds, kernel, smoothing, mask);
    const Map means = statistics.mean();
    const Map spreads = statistics.spread();

    for (const double threshold : {-90.0, -70.0, -50.0, -49.95, -25.0, -10.0}) {
        const Map above = statistics.share_above(threshold);
        const Map below = statistics.share_below(threshold);
        for (const auto& [x, y] : cells_to_try(random, map, 12)) {
            CAPTURE(seed, threshold, x, y);
            if (!mask.cells().empty() && mask(x, y) == 0) {
                REQUIRE((std::isnan(above(x, y)) && std::isnan(means(x, y))));
                continue;
            }
            const auto weighted = [&](const auto& value) {
                return direct_mean(map, x, y, kernel, smoothing, mask, value);
            };
            const double mean = weighted(std::identity());
            const double variance = weighted([&](double cell) { return square(cell - mean); });
            REQUIRE_THAT(means(x, y), WithinAbs(mean, 80 * 2e-6));
            REQUIRE_THAT(square(spreads(x, y)), WithinAbs(variance, 80 * 80 * 2e-6));
            REQUIRE(above(x, y) <= weighted([&](double cell) { return cell > threshold ? 1 : 0; }));
            REQUIRE(below(x, y) <= weighted([&](double cell) { return cell < threshold ? 1 : 0; }));
            if (mask.cells().empty() && std::abs(mean - threshold) > 8 && threshold < bounds.high) {
                REQUIRE_THAT(below(x, y), WithinAbs(probability_below({bounds, mean, variance}, threshold).low, 0.01));
            }
        }
    }
}

TEST_CASE("thresholds outside the bounds give certain shares") {
    const LocalStatistics statistics(Map(5, 5, 3), {0, 10}, gaussian_kernel(), {2, 2});
    CHECK(statistics.share_above(-1)(2, 2) == 1);
    CHECK(statistics.share_above(10)(2, 2) == 0);
    CHECK(statistics.share_above(3)(2, 2) == 0);
    CHECK(statistics.share_below(11)(2, 2) == 1);
    CHECK(statistics.share_below(8)(2, 2) > 0.999);
}

TEST_CASE("local statistics refuse a kernel that goes negative and a cell out of bounds") {
    CHECK_REFUSED(LocalStatistics(Map(5, 5), {0, 1}, disc_kernel(6), {2, 2}), "non-negative");
    CHECK_REFUSED(LocalStatistics(Map(5, 5, 2), {0, 1}, gaussian_kernel(), {2, 2}), "cell (0, 0) holds 2");
    CHECK_REFUSED(LocalStatistics(Map(5, 5), {0, 0}, gaussian_kernel(), {2, 2}), "lower bound");
}

}  // namespace pinna::test
