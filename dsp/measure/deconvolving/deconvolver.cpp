#include "dsp/measure/deconvolving/deconvolver.hpp"

#include <algorithm>

#include "dsp/core/decibels.hpp"
#include "dsp/measure/excitation/excitation_spectrum.hpp"

namespace pinna::dsp {

Deconvolver::Deconvolver(SampleView excitation, int fft_size) {
    ExcitationSpectrum spectrum(excitation, fft_size);
    const double mid_band_power = spectrum.smooth_power[(spectrum.lowest_bin + spectrum.highest_bin) / 2];
    below_band_.resize(spectrum.lowest_bin);
    for (int bin = 0; bin < length(spectrum.bins); ++bin) {
        const Complex played = spectrum.bins[bin];
        const bool below = bin < spectrum.lowest_bin;
        const double floor = below ? 1e-3 * mid_band_power : 1e-7 * spectrum.smooth_power[bin];
        const double taper = spectrum.treble_taper(bin);
        const double power = std::norm(played) + floor;
        const Complex inverse = taper > 0 && power > 0 ? std::conj(played) * (taper / power) : Complex();
        spectrum.bins[bin] = inverse * spectrum.bass_taper(bin);
        if (below) below_band_[bin] = inverse - spectrum.bins[bin];
    }
    inverse_ = std::move(spectrum.bins);
}

Samples Deconvolver::operator()(SampleView recording, int quiet_begin, int quiet_end) const {
    Spectrum in_band = fft(recording, fft_size());
    Spectrum below_band(in_band.begin(), in_band.begin() + length(below_band_));
    multiply(in_band, inverse_);
    Samples tapered = inverse_fft(std::move(in_band));
    if (below_band.empty()) return tapered;

    multiply(below_band, below_band_);
    below_band.resize(inverse_.size());
    Samples full = inverse_fft(std::move(below_band));
    std::ranges::transform(full, tapered, full.begin(), std::plus());
    const auto noise_in = [&](const Samples& response) { return energy(overlap(response, quiet_begin, quiet_end)); };
    return noise_in(full) < power_of({1}) * noise_in(tapered) ? std::move(full) : std::move(tapered);
}

}  // namespace pinna::dsp
