#include "dsp/acoustics/onset.hpp"
#include "dsp/shape/gain.hpp"
#include "dsp/shape/tail.hpp"
#include "dsp/shape/trim.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("trimming keeps the timing within a group and aligns separate groups") {
    const auto arriving_at = [](int frame) {
        Signal response(usual_rate, 2, 5000);
        response[0][frame] = response[1][frame + 9] = 1;
        return response;
    };
    const std::vector<Signal> trimmed =
        trim_starts(std::vector{arriving_at(2100), arriving_at(2000), arriving_at(7)}, std::vector{1, 1, 2});
    CHECK(first_arrival(trimmed[0]) == 215);
    CHECK(first_arrival(trimmed[1]) == 115);
    CHECK(first_arrival(trimmed[2]) == 115);
    CHECK(trimmed[2][1][124] == 1);
}

TEST_CASE("the tail is faded where the decay meets the noise") {
    Random random(GENERATE(range(0, 5)));
    const double decay_time = uniform(random, 0.4, 1.2);
    Signal noisy(usual_rate, {decaying_noise(random, decay_time, 4), Samples(4 * 48000)});
    add_noise(noisy, random, 0.01);
    const Signal ended = fade_out_at_noise(noisy);
    const double crossing = decay_time * 40 / 60;
    CHECK_THAT(ended.duration().value, WithinRel(1.1 * crossing, 0.04));
    const int untouched = ended.frames_in({0.85 * crossing});
    CHECK(greatest_difference(ended[0].first(untouched), noisy[0].first(untouched)) == 0);
    CHECK(std::abs(ended[0].back()) < 1e-6);
}

TEST_CASE("the safe gain allows for both speakers adding up at one ear") {
    // At the right ear, 1 + z^-1 peaks at 2, and the inverted 0.5 adds to that when the music is out of phase.
    const Signal filters(usual_rate, {{1, 0}, {1, 1}, {0.1, 0}, {0, -0.5}});
    CHECK_THAT(safe_gain(filters).value, WithinAbs(-20 * std::log10(2.5) - 0.5, 1e-9));
}

}  // namespace pinna::test
