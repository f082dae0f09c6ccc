#include "dsp/acoustics/interaural.hpp"

#include "dsp/core/decibels.hpp"
#include "dsp/core/delay.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a delayed and attenuated copy gives that ITD and ILD at any rate") {
    Random random(GENERATE(range(0, 16)));
    const Hertz rate{100 * std::round(uniform(random, 160, 1920))};
    const double itd = uniform(random, -800e-6, 800e-6);
    const double ild = uniform(random, -12, 12);
    Signal left(rate, {decaying_noise(random, 0.2, 0.3, rate)});
    left[0][0] = 30;
    left = left.slice(-2000, left.frames() + 4000);
    Signal right = delayed(left, itd * rate.value);
    right.scale(amplitude_of({-ild}));
    const Signal ears = stack(std::vector{left, right});

    CHECK_THAT(interaural_time_difference(ears).value().value, WithinAbs(itd, 0.2e-6));
    CHECK_THAT(interaural_level_difference(ears).value().value, WithinAbs(ild, 0.01));
}

TEST_CASE("the ITD comes from the direct sound and not from a stronger reflection") {
    Signal ears(usual_rate, 2, 4800);
    ears[0][1000] = 0.5;
    ears[1][1012] = 0.3;
    ears[0][1320] = 0.8;
    ears[1][1300] = 1;
    CHECK_THAT(interaural_time_difference(ears).value().value, WithinAbs(250e-6, 1e-6));
}

TEST_CASE("one microphone or a silent ear has no interaural cues") {
    for (const int channels : {1, 2}) {
        Signal ears(usual_rate, channels, 1000);
        ears[0][10] = 1;
        CHECK_FALSE(interaural_time_difference(ears));
        CHECK_FALSE(interaural_level_difference(ears));
    }
}

}  // namespace pinna::test
