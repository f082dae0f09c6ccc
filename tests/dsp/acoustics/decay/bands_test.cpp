#include <hwy/targets.h>

#include "dsp/acoustics/decay/filter_bank.hpp"
#include "dsp/core/fft.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

namespace {

/// The attenuation of the sections themselves, and not of the formula that they were designed from.
double attenuation_db(const Band& band, double hz) {
    const Complex z = std::polar(1.0, -2 * pi * hz / band.rate.value);
    Complex gain = band.gain;
    for (const Band::Section& section : band.sections) {
        gain *= (1.0 - z * z) / (1.0 + section.a1 * z + section.a2 * z * z);
    }
    return -20 * std::log10(std::abs(gain));
}

Samples filtered_directly(const Band& band, Samples signal) {
    for (const Band::Section& section : band.sections) {
        const Samples input = signal;
        const auto at = [](const Samples& values, int i) { return i >= 0 ? values[i] : 0; };
        for (int i = 0; i < length(signal); ++i) {
            signal[i] = input[i] - at(input, i - 2) - section.a1 * at(signal, i - 1) - section.a2 * at(signal, i - 2);
        }
    }
    for (double& sample : signal) sample *= band.gain;
    return signal;
}

}  // namespace

TEST_CASE("every band meets the class 1 limits of IEC 61260-1 at any rate") {
    struct Limit {
        double octaves;
        double least_db;
        double most_db;
    };
    constexpr std::array<Limit, 10> table{{{0, -0.4, 0.4},
                                           {0.125, -0.4, 0.5},
                                           {0.25, -0.4, 0.7},
                                           {0.375, -0.4, 1.4},
                                           {0.5, 1.2, 5.3},
                                           {1, 16.6, INFINITY},
                                           {2, 40.5, INFINITY},
                                           {3, 60, INFINITY},
                                           {4, 70, INFINITY},
                                           {6, 70, INFINITY}}};
    const Hertz rate{GENERATE(8000.0, 16000.0, 22050.0, 32000.0, 44100.0, 48000.0, 96000.0, 384000.0)};
    const int per_octave = GENERATE(1, 3);
    const std::vector<Band> bands = make_bands(static_cast<BandWidth>(per_octave), rate);
    const double ratio = std::pow(10.0, 0.3);
    for (int i = 0; i < length(bands); ++i) {
        const double centre = 1000 * std::pow(ratio, 1.0 * i / per_octave - 5);
        CAPTURE(rate.value, per_octave, centre);
        REQUIRE_THAT(bands[i].nominal.value, WithinRel(centre, 0.011));
        for (const Limit& limit : table) {
            const double factor = 1 + (std::pow(ratio, 0.5 / per_octave) - 1) / (std::sqrt(ratio) - 1) *
                                          (std::pow(ratio, limit.octaves) - 1);
            for (const double hz : {centre / factor, centre * factor}) {
                CAPTURE(hz);
                if (2 * hz < rate.value) {
                    REQUIRE(Interval{limit.least_db, limit.most_db}.contains(attenuation_db(bands[i], hz)));
                }
            }
        }
    }
    // No band that fits is left out.
    CHECK(bands.back().edges_hz.high * std::pow(ratio, 1.0 / per_octave) > 0.49 * rate.value);
}

TEST_CASE("the lowest band at 384 kHz is stable and has the delay and ring time that it states") {
    const std::vector<Band> bands = make_bands(GENERATE(BandWidth::octave, BandWidth::third_octave), {384000});
    const Band& band = bands.front();
    const Samples power = band_powers(bands, Samples{1}, 384, [](const Band&) { return 3000; }).front();
    double moment = 0;
    for (int cell = 0; cell < length(power); ++cell) moment += (cell + 0.5) / 1000 * power[cell];
    CHECK_THAT(moment / sum(power), WithinRel(band.delay.value, 0.002));
    CHECK_THAT(384 * sum(power), WithinRel(pi / 3 * 2 * band.width_hz() / 384000, 0.001));
    const int ring = static_cast<int>(1000 * band.ring_time.value);
    CHECK_THAT(10 * std::log10(sum(overlap(power, 2 * ring, 3000)) / sum(overlap(power, ring, 3000))),
               WithinAbs(-60, 4));
}

TEST_CASE("the filter bank equals the difference equations on every instruction set") {
    Random random(1);
    const Samples input = white_noise(random, 2000);
    const std::vector<Band> bands = make_bands(BandWidth::third_octave, usual_rate);
    for (const std::int64_t target : hwy::SupportedAndGeneratedTargets()) {
        hwy::SetSupportedTargetsForTest(target);
        const std::vector<Samples> powers =
            band_powers(bands, input, 37, [](const Band& band) { return band.nominal.value < 500 ? 90 : 60; });
        hwy::SetSupportedTargetsForTest(0);
        for (int i = 0; i < length(bands); ++i) {
            const Samples expected =
                block_power(filtered_directly(bands[i], padded_slice(input, 0, i < 12 ? 37 * 90 : 37 * 60)), 37);
            REQUIRE(greatest_difference(powers[i], expected) < 1e-7 * peak(expected));
        }
    }
}

}  // namespace pinna::test
