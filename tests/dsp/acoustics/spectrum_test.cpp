#include "dsp/acoustics/spectrum.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a flat spectrum stays flat at every smoothing width") {
    const Samples frequencies = logarithmic_frequencies({10}, {24000}, 24);
    const double octaves = 1.0 / GENERATE(1, 3, 12, 48);
    const Samples levels = smoothed_magnitude_db(Samples{0, 0, -0.1}, usual_rate, frequencies, octaves);
    CHECK(greatest_difference(levels, Samples(levels.size(), -20.0)) < 1e-4);
}

TEST_CASE("smoothing averages power and not decibels") {
    Samples echo(4801);
    echo.front() = echo.back() = 1;
    // The comb's power is 2 + 2 cos, whose mean is 2; the mean of its level is 0 dB.
    const Samples levels = smoothed_magnitude_db(echo, usual_rate, Samples{4000}, 1.0 / 3);
    CHECK_THAT(levels.front(), WithinAbs(10 * std::log10(2), 0.02));
}

}  // namespace pinna::test
