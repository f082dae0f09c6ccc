#include "dsp/acoustics/binaural/interaural.hpp"

#include "dsp/acoustics/binaural/interaural_bands.hpp"
#include "dsp/acoustics/curves/reflections.hpp"
#include "dsp/convolve/convolve.hpp"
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

TEST_CASE("IACC equals the normalised cross-correlation summed directly") {
    Random random(GENERATE(1, 2, 3));
    const Samples dull(24, 1.0);
    const auto part = [&] { return Signal(usual_rate, {convolve(decaying_noise(random, 0.5, 1.2), dull)}); };
    Signal left = part();
    Signal right = part();
    right.scale(uniform(random, 0.3, 2));
    right.add(left, 17);
    right.scale(-1);
    left[0][0] = 30;
    const Signal ears = stack(std::vector{left, right}).slice(-500, 60000);
    const auto directly = [&](int begin, int end) {
        const Signal stretch = ears.slice(begin, end - begin);
        double best = 0;
        for (int lag = -48; lag <= 48; ++lag) {
            const Samples moved = padded_slice(stretch[1], lag, stretch.frames());
            best = std::max(best, std::abs(std::inner_product(moved.begin(), moved.end(), stretch[0].begin(), 0.0)));
        }
        return best / std::sqrt(energy(stretch[0]) * energy(stretch[1]));
    };
    const InterauralCues cues = analyze_interaural(ears, {}).broadband;
    CHECK_THAT(cues.early_iacc.value(), WithinAbs(directly(452, 4340), 0.003));
    CHECK_THAT(cues.late_iacc.value(), WithinAbs(directly(4340, 60000), 0.003));
}

TEST_CASE("each band has its own delay and level and correlation") {
    // Below 2.8 kHz the right ear is 400 µs late; above, it is 250 µs late and 12 dB down.
    Random random(4);
    Signal left(usual_rate, {decaying_noise(random, 0.4, 0.8)});
    left[0][0] = 1000;
    left = left.slice(-4000, 48000);
    Spectrum spectrum = fft(left[0], 48000);
    for (int hz = 0; hz < length(spectrum); ++hz) {
        spectrum[hz] *= std::polar(hz < 2800 ? 1 : 0.25, -2 * pi * hz * (hz < 2800 ? 400e-6 : 250e-6));
    }
    const Signal ears = stack(std::vector{left, Signal(usual_rate, {inverse_fft(spectrum)})});
    const std::vector<Band> bands = make_bands(BandWidth::octave, usual_rate);
    const InterauralAnalysis found = analyze_interaural(ears, bands);
    CHECK_FALSE(found.bands[1].itd);
    for (const int band : {3, 4, 5, 8, 9}) {
        CAPTURE(bands[band].nominal.value);
        CHECK_THAT(found.bands[band].itd.value().value, WithinAbs(band < 6 ? 400e-6 : 250e-6, 5e-6));
        CHECK_THAT(found.bands[band].ild.value().value, WithinAbs(band < 6 ? 0 : 12.04, 0.15));
        CHECK(found.bands[band].early_iacc.value() > 0.98);
        CHECK(found.bands[band].late_iacc.value() > 0.96);
    }
}

TEST_CASE("reflections are found with their delay and level and a diffuse tail has none") {
    Random random(5);
    Signal ears(usual_rate, {decaying_noise(random, 0.5, 0.5), decaying_noise(random, 0.5, 0.5)});
    ears.scale(0.002);
    ears[0][0] = 1;
    ears[1][12] = 0.5;
    CHECK(early_reflections(ears).empty());
    ears[1][240] = 0.5;
    ears[0][255] = 0.2;
    ears[0][1440] = -0.1;
    const std::vector<Reflection> found = early_reflections(ears);
    REQUIRE(found.size() == 2);
    CHECK((found[0].delay == milliseconds(5) && found[0].ear == 1 && found[1].delay == milliseconds(30) &&
           found[1].ear == 0));
    CHECK_THAT(found[0].level.value, WithinAbs(-6, 0.2));
    CHECK_THAT(found[1].level.value, WithinAbs(-20, 0.5));
}

TEST_CASE("an ear that holds only noise gives no ITD") {
    Random random(GENERATE(range(0, 5)));
    Signal ears(usual_rate, 2, 48000);
    add_noise(ears, random, 1e-4);
    ears[0][2000] = 1;
    CHECK_FALSE(interaural_time_difference(ears));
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
