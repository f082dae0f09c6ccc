#include "dsp/measure/judging/diagnosis.hpp"

#include "dsp/convolve/convolve.hpp"
#include "dsp/core/resample.hpp"
#include "dsp/measure/judging/clipping.hpp"
#include "dsp/measure/judging/verdict.hpp"
#include "dsp/measure/judging/wiring.hpp"
#include "dsp/measure/repair/splices.hpp"
#include "dsp/measure/responses.hpp"
#include "dsp/measure/simulation/simulated_room.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a flat top at full scale is clipping and a loud float file is not") {
    Signal loud(usual_rate, {plain_sweep()});
    loud.scale(3);
    CHECK_FALSE(find_clipping(loud));
    for (double& sample : loud[0]) sample = std::clamp(sample, -1.0, 32767.0 / 32768);
    CHECK(find_clipping(loud).value().level == Decibels{0});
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
    CHECK_CONTAINS(check_response(room).warnings.at(0).message(), "right ear");
}

TEST_CASE("clipping below full scale is found and a test tone is not taken for it") {
    Random random(GENERATE(1, 2, 3));
    Signal recording = convolve(plain_sweep(3), small_room(random));
    add_noise(recording, random, 1e-5);
    CHECK_FALSE(find_clipping(recording));
    Signal with_tone = recording.slice(-48000, 200000);
    for (int i = 0; i < 48000; ++i) with_tone[0][i] = 0.9 * std::sin(2 * pi * i / 48);
    CHECK_FALSE(find_clipping(with_tone));

    const double rail = peak(recording[0]) / 3;
    for (double& sample : recording[0]) sample = std::min(sample, rail);
    add_noise(recording, random, 1e-4);
    CHECK_CONTAINS(clipping_warning(find_clipping(recording).value().level).message(), "preamplifier");
}

TEST_CASE("a click or crosstalk does not revive a dead channel") {
    Random random(GENERATE(range(0, 6)));
    Signal pass = convolve(plain_sweep(), small_room(random)).slice(-30000, 140000);
    const double crosstalk = GENERATE(0.0, 0.003);
    std::ranges::transform(pass[0], pass[1].begin(), [&](double sample) { return crosstalk * sample; });
    pass[1][static_cast<int>(uniform(random, 30000, 100000))] = 0.9;
    add_noise(pass, random, 1e-6);
    const auto results = measure_responses(find_timeline(pass, Signal(usual_rate, {plain_sweep()}), {1, 1}));
    CHECK_CONTAINS(codes_of(results[0].warnings), "dead-channel");
}

TEST_CASE("a speaker heard from the wrong side is named and one near the front is not") {
    const auto heard_at = [](double azimuth) { return simulate_response({}, {azimuth, 0}, usual_rate); };
    for (const double azimuth : {30, -30, 90, -150}) {
        CHECK_FALSE(check_side(heard_at(azimuth), {azimuth, 0}));
        CHECK(check_side(heard_at(azimuth).select({1, 0}), {azimuth, 0}).value().code == dsp::Code::ears_swapped);
    }
    CHECK_FALSE(check_side(heard_at(-5), {30, 0}));
    CHECK_FALSE(check_side(heard_at(-20), {0, 0}));
    CHECK_FALSE(check_side(heard_at(-30).select({0}), {30, 0}));
}

TEST_CASE("lost or inserted samples are found where they are and a knock is not taken for them") {
    Random random(GENERATE(range(0, 12)));
    const Signal room = small_room(random);
    Signal recording = convolve(plain_sweep(3), room);
    add_noise(recording, random, 3e-5);
    const int at = static_cast<int>(uniform(random, 30000, 140000));
    recording.add(convolve(Samples{0.5}, resample(resample(room, {16000}), usual_rate)), at - 20000);
    CHECK(find_splices(recording).empty());

    const int shift = GENERATE(256, 37, -128);
    Signal spliced = recording.slice(0, at).slice(0, recording.frames());
    spliced.add(recording.slice(at + std::max(shift, 0), recording.frames()), at - std::min(shift, 0));
    const std::vector<int> found = find_splices(spliced);
    CAPTURE(at, shift);
    REQUIRE_FALSE(found.empty());
    CHECK_THAT(found.front(), WithinAbs(at, shift > 0 ? 6 : 134));
}

TEST_CASE("another sweep than was played is noticed") {
    Random random(5);
    const Signal recording = with_gaps({convolve(plain_sweep(3), small_room(random))}, random);
    const auto codes_with = [&](const SweepShape& shape) {
        const Signal assumed(usual_rate, {exponential_sweep(shape, usual_rate)});
        return codes_of(measure_responses(find_timeline(recording, assumed, {1, 1}))[0].warnings);
    };
    CHECK_CONTAINS(codes_with({{20}, {22000}, {3}, {0.05}, {0.005}, {-6}}), "excitation-mismatch");
    CHECK_CONTAINS(codes_with({{15}, {22000}, {3.1}, {0.05}, {0.005}, {-6}}), "excitation-mismatch");
    CHECK(codes_with({{15}, {22000}, {3}, {0.05}, {0.005}, {-12}}).empty());
}

TEST_CASE("the verdict is that of the gravest warnings") {
    const auto sentence = [](const std::vector<Warning>& warnings) { return verdict_of(warnings).sentence(); };
    CHECK(sentence({{dsp::Code::resampled, ""}}) == "Good: no fault was found.");
    CHECK(sentence({{dsp::Code::low_snr, ""}, {dsp::Code::low_snr, ""}}) == "Usable: it is noisy.");
    CHECK(sentence({{dsp::Code::low_snr, ""}, {dsp::Code::dropout, ""}, {dsp::Code::clipped, ""}}) ==
          "Measure again: the recording clips, and part of the sweep was lost.");
}

}  // namespace pinna::test
