#include "dsp/core/delay.hpp"
#include "dsp/core/resample.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

/// A tone under a Gaussian, which is band-limited and can be evaluated at any time.
Signal tone_burst(double centre_s, double hz, Hertz rate) {
    Signal burst(rate, 1, frames_in({0.1}, rate));
    for (int i = 0; i < burst.frames(); ++i) {
        const double time = i / rate.value - centre_s;
        burst[0][i] = std::exp(-square(time / 0.0005)) * std::cos(2 * pi * hz * time);
    }
    return burst;
}

}  // namespace

TEST_CASE("a fractional delay is applied and found again") {
    Random random(GENERATE(range(0, 20)));
    const double frames = uniform(random, -300, 300);
    const double hz = uniform(random, 200, 9000);
    const Signal early = tone_burst(0.05, hz, usual_rate);
    Signal late = tone_burst(0.05 + frames / usual_rate.value, hz, usual_rate);
    CHECK(greatest_difference(delayed(early, frames)[0], late[0]) < 1e-9);
    late.scale(0.3);
    const DelayEstimate found = find_delay(early, late);
    CHECK_THAT(found.frames, WithinAbs(frames, 1e-6));
    CHECK_THAT(found.similarity, WithinAbs(1, 1e-9));
}

TEST_CASE("resampling keeps time zero and amplitude") {
    const Hertz rate{GENERATE(44100.0, 96000.0, 48004.8)};
    const Signal resampled = resample(tone_burst(0.05, 15000, usual_rate), rate);
    CHECK(greatest_difference(resampled[0], tone_burst(0.05, 15000, rate)[0]) < 1e-6);
}

}  // namespace pinna::test
