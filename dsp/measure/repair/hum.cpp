#include "dsp/measure/repair/hum.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/fades.hpp"
#include "dsp/core/fft.hpp"
#include "dsp/core/parallel.hpp"

namespace pinna::dsp {
namespace {

/// Frames of twice this have bins 2.5 Hz apart, with every harmonic on one.
constexpr Seconds hum_hop{0.2};
constexpr int median_reach = 15;
constexpr int fewest_hum_frames = 12;

using Phasors = std::vector<Complex>;

Complex median_phasor(std::span<const Complex> phasors) {
    Samples real;
    Samples imaginary;
    for (const Complex& phasor : phasors) {
        real.push_back(phasor.real());
        imaginary.push_back(phasor.imag());
    }
    return {median(real), median(imaginary)};
}

/// One harmonic: Re(amplitude(t) exp(i w t)), with the amplitude known at the centre of each frame.
struct HumLine {
    double radians_per_frame = 0;
    Phasors amplitudes;
};

/// `measured` holds the bin of each frame, as an amplitude with its phase taken from the start of the recording.
std::optional<HumLine> follow_line(Phasors measured, int bin, int hop) {
    // The mains are a little off their nominal frequency, so the phasor turns steadily.
    Phasors turns;
    for (int i = 1; i < length(measured); ++i) {
        turns.push_back(std::polar(1.0, std::arg(measured[i] * std::conj(measured[i - 1]))));
    }
    const double turn = std::arg(median_phasor(turns));
    const double bins_off = turn / pi;
    if (std::abs(bins_off) > 0.002 * 2 * bin + 0.01 || std::abs(bins_off) > 0.9) return std::nullopt;
    const double hann_gain = turn == 0 ? 1 : std::sin(turn) / turn / (1 - square(bins_off));
    for (int i = 0; i < length(measured); ++i) measured[i] *= std::polar(1 / hann_gain, -turn * (i + 1));

    HumLine line{(pi * bin + turn) / hop, {}};
    Samples strengths;
    Samples scatters;
    for (int i = 0; i < length(measured); ++i) {
        const int count = std::min(length(measured), 2 * median_reach + 1);
        line.amplitudes.push_back(median_phasor(
            std::span(measured).subspan(std::clamp(i - median_reach, 0, length(measured) - count), count)));
        strengths.push_back(std::abs(line.amplitudes.back()));
        scatters.push_back(std::abs(measured[i] - line.amplitudes.back()));
    }
    return median(strengths) > 3 * median(scatters) ? std::optional(std::move(line)) : std::nullopt;
}

void subtract_line(std::span<double> channel, const HumLine& line, int hop) {
    const Complex step = std::polar(1.0, line.radians_per_frame);
    const auto amplitude_at = [&](int centre) {
        return line.amplitudes[std::clamp(centre - 1, 0, length(line.amplitudes) - 1)];
    };
    for (int centre = 0; centre * hop < length(channel); ++centre) {
        Complex carrier = std::polar(1.0, line.radians_per_frame * centre * hop);
        const Complex from = amplitude_at(centre);
        const Complex change = (amplitude_at(centre + 1) - from) / (1.0 * hop);
        for (int i = 0; i < std::min(hop, length(channel) - centre * hop); ++i, carrier *= step) {
            channel[centre * hop + i] -= ((from + change * (1.0 * i)) * carrier).real();
        }
    }
}

void remove_hum_from(std::span<double> channel, int hop) {
    std::vector<int> bins;
    for (int bin = 20; bin <= 400; bin += 4) {
        if (bin % 20 == 0 || bin % 24 == 0) bins.push_back(bin);
    }
    Samples window(2 * hop, 2.0 / hop);
    fade(window, hop, hop);
    // The bins are even, so each holds whole cycles in a hop, and every frame starts at the same phase.
    std::vector<Phasors> measured(bins.size());
    Samples frame(window.size());
    for (int first = 0; first + 2 * hop <= length(channel); first += hop) {
        std::ranges::transform(window, channel.subspan(first), frame.begin(), std::multiplies());
        const Spectrum spectrum = fft(frame, 2 * hop);
        for (int i = 0; i < length(bins); ++i) measured[i].push_back(spectrum[bins[i]]);
    }
    for (int i = 0; i < length(bins); ++i) {
        if (const auto line = follow_line(std::move(measured[i]), bins[i], hop)) subtract_line(channel, *line, hop);
    }
}

}  // namespace

void remove_hum(Signal& recording) {
    const int hop = recording.frames_in(hum_hop);
    if (recording.frames() < (fewest_hum_frames + 1) * hop) return;
    parallel_for(recording.channels(), [&](int ear) { remove_hum_from(recording[ear], hop); });
}

}  // namespace pinna::dsp
