#include "dsp/measure/levels/level_meter.hpp"

#include <array>
#include <cmath>

#include "tests/support/catch.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a meter reads a tone's amplitude without flutter and then falls 30 dB a second") {
    // At a quarter of the rate and this phase, every sample misses the crest by 3 dB.
    const double hz = GENERATE(25, 2000);
    LevelMeter meter({8000}, 2);
    for (int i = 0; i < 16000; ++i) {
        meter.feed(std::array{0.0F, static_cast<float>(0.1 * std::sin(2 * pi * hz * i / 8000 + pi / 4))});
        if (i > 15600) REQUIRE_THAT(meter.readings()[1].level.value, WithinAbs(-20, 0.06));
    }
    CHECK(meter.readings()[0].level.value < -200);
    meter.feed(std::vector<float>(2 * 8000));
    const double released = meter.readings()[1].level.value;
    meter.feed(std::vector<float>(2 * 8000));
    CHECK_THAT(meter.readings()[1].level.value, WithinAbs(released - 30, 1e-6));
}

TEST_CASE("a meter remembers a sample at full scale and does not take its envelope for one") {
    LevelMeter meter({8000}, 2);
    for (int i = 0; i < 8000; ++i) meter.feed(std::array{i / 40 % 2 == 0 ? 0.9F : -0.9F, i == 5 ? -1.0F : 0.0F});
    CHECK(meter.readings()[0].level > Decibels{0});
    CHECK_FALSE(meter.readings()[0].clipped);
    CHECK(meter.readings()[1].clipped);
}

}  // namespace pinna::test
