#include "dsp/convolve/convolve.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("fast convolution equals the direct sum at any lengths") {
    Random random(GENERATE(range(0, 25)));
    const Samples signal = white_noise(random, static_cast<int>(std::exp(uniform(random, 0, 10.5))));
    const Samples filter = white_noise(random, static_cast<int>(std::exp(uniform(random, 0, 6.5))));
    Samples expected(signal.size() + filter.size() - 1);
    for (int i = 0; i < length(signal); ++i) {
        for (int tap = 0; tap < length(filter); ++tap) expected[i + tap] += signal[i] * filter[tap];
    }
    CHECK(greatest_difference(convolve(signal, filter), expected) < 1e-11);
}

TEST_CASE("convolving with nothing gives nothing") {
    CHECK(convolve(Samples{1, 2}, Samples{}).empty());
}

}  // namespace pinna::test
