#include "dsp/measure/judging/holes.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/decibels.hpp"
#include "dsp/core/fades.hpp"
#include "dsp/core/fft.hpp"
#include "dsp/measure/deconvolving/raw_pass.hpp"

namespace pinna::dsp {
namespace {

constexpr Decibels least_depth{17};

/// From 100 Hz up in 48ths of an octave, but wide enough to even out the chance of a room's modes.
Samples hole_cell_edges(Hertz rate) {
    Samples edges{100};
    while (edges.back() < std::min(20000.0, 0.45 * rate.value)) {
        edges.push_back(edges.back() + std::max(15.0, edges.back() * (std::exp2(1.0 / 48) - 1)));
    }
    return edges;
}

/// The running sum of the cells' power densities, over both ears.
Samples summed_densities(const Signal& raw, SampleView edges) {
    const int margin = raw.frames_in(milliseconds(100));
    Signal early = raw.slice(arrival_in_pass(raw) - margin, 5 * margin);
    fade(early, margin / 2, margin);
    const int size = fast_fft_size(early.frames());
    const auto bin = [&](int edge) { return static_cast<int>(edges[edge] * size / raw.rate().value); };
    Samples sums(edges.size());
    for (const Samples& ear : early) {
        const Samples power = power_spectrum(fft(ear, size));
        double so_far = 0;
        for (int cell = 1; cell < length(edges); ++cell) {
            so_far += sum(overlap(power, bin(cell - 1), bin(cell))) / (bin(cell) - bin(cell - 1));
            sums[cell] += so_far;
        }
    }
    return sums;
}

}  // namespace

std::vector<Interval> find_holes(const Signal& raw) {
    const Samples edges = hole_cell_edges(raw.rate());
    const Samples sums = summed_densities(raw, edges);
    const auto density = [&](int begin, int end) { return (sums[end] - sums[begin]) / (end - begin); };
    std::vector<Interval> holes;
    // The quicker the sweep, the wider the walls.
    for (const int wall : {1, 2, 4}) {
        for (int begin = 3 * wall; begin < length(edges); ++begin) {
            const double before = density(begin - 3 * wall, begin - wall);
            for (int end = begin + std::max(3, 2 * wall); end + 3 * wall < length(edges); ++end) {
                const double sides = std::min(before, density(end + wall, end + 3 * wall));
                if (sides <= power_of(least_depth) * density(begin, end)) continue;
                holes.push_back({edges[begin - wall / 2], edges[end + wall / 2]});
            }
        }
    }
    return holes;
}

}  // namespace pinna::dsp
