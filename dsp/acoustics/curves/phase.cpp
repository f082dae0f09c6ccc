#include "dsp/acoustics/curves/phase.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/curves/spectrum.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/hilbert.hpp"

namespace pinna::dsp {
namespace {

Samples unwrapped_phase(const Spectrum& spectrum, int origin) {
    const double advance = 2 * pi * origin / fft_size_of(spectrum);
    Samples phase(spectrum.size());
    phase[0] = std::arg(spectrum[0]);
    for (int bin = 1; bin < length(spectrum); ++bin) {
        const double wrapped = std::arg(spectrum[bin]) + advance * bin;
        phase[bin] = phase[bin - 1] + std::remainder(wrapped - phase[bin - 1], 2 * pi);
    }
    return phase;
}

}  // namespace

PhaseCurves phase_curves(SampleView response, Hertz rate, int origin, SampleView frequencies_hz, double octaves) {
    require(peak(response) > 0, "silence has no phase");
    const int size = fast_fft_size(4 * std::max(length(response), frames_in({0.5}, rate)));
    const Spectrum spectrum = fft(response, size);
    const Samples power = power_spectrum(spectrum);

    // The group delay is Re(T / H), where T is the transform of t h(t).
    Samples ramped(response.size());
    for (int i = 0; i < length(response); ++i) ramped[i] = (i - origin) * response[i];
    const Spectrum moment = fft(ramped, size);
    Samples delay_times_power(power.size());
    Samples magnitudes(power.size());
    for (int bin = 0; bin < length(power); ++bin) {
        delay_times_power[bin] = (moment[bin] * std::conj(spectrum[bin])).real();
        magnitudes[bin] = std::sqrt(power[bin]);
    }
    const Samples weighted_delays = smooth_over_octaves(delay_times_power, rate, frequencies_hz, octaves);
    const Samples weights = smooth_over_octaves(power, rate, frequencies_hz, octaves);

    const Samples phase = unwrapped_phase(spectrum, origin);
    const Samples minimum = minimum_phase_angles(magnitudes);
    PhaseCurves curves;
    for (int i = 0; i < length(frequencies_hz); ++i) {
        const double bin = frequencies_hz[i] * size / rate.value;
        curves.phase_deg.push_back(interpolate(phase, bin) * 180 / pi);
        curves.minimum_phase_deg.push_back(interpolate(minimum, bin) * 180 / pi);
        curves.excess_phase_deg.push_back(curves.phase_deg.back() - curves.minimum_phase_deg.back());
        curves.group_delay_ms.push_back(weights[i] > 0 ? 1000 * weighted_delays[i] / weights[i] / rate.value : 0);
    }
    return curves;
}

}  // namespace pinna::dsp
