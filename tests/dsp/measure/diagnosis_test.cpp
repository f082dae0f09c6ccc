#include "dsp/measure/diagnosis.hpp"

#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a flat top at full scale is clipping and a loud float file is not") {
    Signal loud(usual_rate, {plain_sweep()});
    loud.scale(3);
    CHECK_FALSE(check_clipping(loud));
    for (double& sample : loud[0]) sample = std::clamp(sample, -1.0, 32767.0 / 32768);
    CHECK(check_clipping(loud).value().code == "clipped");
}

TEST_CASE("each fault of a response has its code and a good one has none") {
    Random random(1);
    const auto codes_for = [&](Signal response, double noise) {
        add_noise(response, random, noise);
        return codes_of(check_response(response).warnings);
    };
    Signal room = small_room(random).slice(0, 48000);
    CHECK(codes_for(room, 1e-5).empty());
    CHECK(codes_for(room, 1e-3) == "low-snr");
    CHECK(codes_for(Signal(usual_rate, {decaying_noise(random, 3, 1.5)}), 1e-5) == "tail-cut");
    std::ranges::fill(room[1], 0);
    CHECK(codes_for(room, 1e-5) == "dead-channel");
    CHECK_CONTAINS(check_response(room).warnings.at(0).message, "right ear");
}

}  // namespace pinna::test
