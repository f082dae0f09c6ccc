#include "dsp/acoustics/curves/spectrum.hpp"

#include "dsp/acoustics/curves/phase.hpp"
#include "dsp/acoustics/curves/reflections.hpp"
#include "dsp/acoustics/curves/windows.hpp"
#include "tests/support/catch.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

using namespace dsp;

TEST_CASE("a flat spectrum stays flat at every smoothing width") {
    const Samples frequencies = logarithmic_frequencies({10}, {24000}, 24);
    const double octaves = 1.0 / GENERATE(1, 3, 12, 48);
    const Samples levels = smoothed_magnitude_db(Samples{0, 0, -0.1}, usual_rate, frequencies, octaves);
    CHECK(greatest_difference(levels, Samples(levels.size(), -20.0)) < 1e-4);
}

TEST_CASE("smoothing averages power and not decibels") {
    Samples echo(4801);
    echo.front() = echo.back() = 1;
    // The comb's power is 2 + 2 cos, whose mean is 2; the mean of its level is 0 dB.
    const Samples levels = smoothed_magnitude_db(echo, usual_rate, Samples{4000}, 1.0 / 3);
    CHECK_THAT(levels.front(), WithinAbs(10 * std::log10(2), 0.02));
}

TEST_CASE("a time window keeps the direct sound and drops a later echo") {
    Samples response(5000);
    response[100] = 0.5;
    response[100 + 480] = 0.25;
    const Samples hz{50, 9000, 9050};
    const Samples gated =
        smoothed_magnitude_db(time_windowed(response, usual_rate, 100, milliseconds(8)), usual_rate, hz, 0.01);
    CHECK(greatest_difference(gated, Samples(3, 20 * std::log10(0.5))) < 1e-9);

    // Five cycles hold the echo at 50 Hz, where it is half a period late, and not at 9 kHz.
    const std::vector<Complex> values = cycle_windowed_response(response, usual_rate, 100, hz, 5);
    CHECK(std::abs(values[0] - 0.25) < 1e-9);
    CHECK(std::abs(values[1] - 0.5) < 1e-9);
    CHECK_REFUSED(cycle_windowed_response(response, usual_rate, 100, Samples{30000}, 5), "half the rate");
}

TEST_CASE("phase splits into the minimum phase of a zero and the excess phase of a delay") {
    Samples response(300);
    response[148] = 1;
    response[149] = -0.6;
    const Samples hz = logarithmic_frequencies({50}, {20000}, 3);
    const PhaseCurves curves = phase_curves(response, usual_rate, 100, hz, 1.0 / 48);
    for (int i = 0; i < length(hz); ++i) {
        const Complex zero = 0.6 * std::polar(1.0, -2 * pi * hz[i] / 48000);
        CHECK_THAT(curves.minimum_phase_deg[i], WithinAbs(std::arg(1.0 - zero) * 180 / pi, 1e-3));
        CHECK_THAT(curves.excess_phase_deg[i], WithinAbs(-360 * hz[i] * 0.001, 1e-3));
        CHECK_THAT(curves.group_delay_ms[i], WithinAbs(1 - (zero / (1.0 - zero)).real() / 48, 1e-4));
    }
}

TEST_CASE("the energy-time curve of a ringing tone is a straight line") {
    Samples ringing(9600);
    for (int i = 0; i < length(ringing); ++i) ringing[i] = std::exp(-std::abs(i - 4800) / 480.0) * std::sin(0.9 * i);
    const Samples levels = energy_time_db(ringing);
    for (int i = 5000; i < 7000; ++i) {
        REQUIRE_THAT(levels[i], WithinAbs(-20 / std::numbers::ln10 * (i - 4800) / 480, 0.03));
    }
}

}  // namespace pinna::test
