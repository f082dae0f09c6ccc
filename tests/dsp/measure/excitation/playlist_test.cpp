#include "dsp/measure/excitation/playlist.hpp"

#include "dsp/measure/excitation/sweep.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a sweep passes each frequency at the time that its equation gives") {
    const Samples sweep = exponential_sweep({{20}, {20480}, {10}, {0.1}, {0.01}, {-6}}, usual_rate);
    for (const int octave : {2, 5, 8}) {
        int crossings = 0;
        for (int i = octave * 48000; i < (octave + 1) * 48000; ++i) crossings += sweep[i] * sweep[i + 1] < 0 ? 1 : 0;
        CHECK_THAT(crossings / 2.0, WithinAbs(20 * std::exp2(octave) / std::numbers::ln2, 1));
    }
    CHECK_THAT(peak(sweep), WithinRel(std::pow(10.0, -6.0 / 20), 1e-6));
    CHECK(std::abs(sweep.back()) < 1e-4);
}

TEST_CASE("a playlist puts every sound on its output at its time however it is cut into blocks") {
    const Playlist playlist = make_playlist({.rate = {8000}, .duration = {1}, .gap = {0.5}, .takes = 2}, {2, 0}, 1);
    const Schedule& schedule = playlist.schedule;
    Signal expected(playlist.rate, 3, schedule.frames + 1000);
    const auto place = [&](const Samples& sound, int output, int start) {
        std::ranges::copy(sound, &expected[output][start]);
    };
    place(playlist.chirp, 0, 4000);
    for (const int take : {0, 1}) {
        place(playlist.sweep, 2, 22400 + take * 12000);
        place(playlist.sweep, 0, 64000 + take * 12000);
    }
    for (const int start : {13600, 46400}) place(playlist.witness, 2, start);
    for (const int start : {55200, 88000}) place(playlist.witness, 0, start);
    place(playlist.chirp, 0, 96800);
    CHECK_THAT(peak(playlist.witness) / peak(playlist.sweep), WithinRel(std::pow(10.0, -12.0 / 20), 1e-3));

    const int block = GENERATE(1, 333, 50000);
    Signal rendered(playlist.rate, 3, expected.frames() + block);
    std::vector<float> buffer(3 * block, 9.0F);
    for (int first = 0; first < expected.frames(); first += block) {
        playlist.render(first, 3, buffer);
        for (int i = 0; i < 3 * block; ++i) rendered[i % 3][first + i / 3] = buffer[i];
    }
    for (const int output : {0, 1, 2}) {
        CHECK(greatest_difference(rendered[output].first(expected.frames()), expected[output]) == 0);
    }
}

TEST_CASE("settings out of range are refused by name") {
    CHECK_REFUSED(make_playlist({.rate = {4000}}, {0}), "the rate");
    CHECK_REFUSED(make_playlist({.duration = {NAN}}, {0}), "the length of a sweep");
    CHECK_REFUSED(make_playlist({.level = {3}}, {0}), "the level");
    CHECK_REFUSED(make_playlist({.takes = 0}, {0}), "takes");
    CHECK_REFUSED(make_playlist({}, {64}), "output channel");
    CHECK_REFUSED(make_playlist({.duration = {120}, .takes = 8}, {0, 1}), "[limit-exceeded]");
}

}  // namespace pinna::test
