#include "dsp/measure/locate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "dsp/convolve/convolve.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/measure/excitation_spectrum.hpp"

namespace pinna::dsp {
namespace {

constexpr Seconds cell_duration = milliseconds(5);
/// Noise alone rises up to about 14 dB above its median in 5 ms cells, if it is all bass.
constexpr Decibels least_prominence{16};
/// Anything weaker than this beside the strongest pass is crosstalk or distortion.
constexpr Decibels weakest_pass{-50};
constexpr double least_compression = 1.5;

/// The excitation reversed, with its spectrum made flat, and `pad` frames of room for that at either end.
Samples matched_filter(SampleView excitation, int pad) {
    const int taps = length(excitation) + 2 * pad;
    Samples reversed = padded_slice(excitation, -pad, taps);
    std::ranges::reverse(reversed);
    ExcitationSpectrum spectrum(reversed, fast_fft_size(taps));
    for (int bin = 0; bin < length(spectrum.bins); ++bin) {
        const double gain = spectrum.bass_taper(bin) * spectrum.treble_taper(bin);
        const double power = spectrum.smooth_power[bin];
        spectrum.bins[bin] *= bin > 0 && power > 0 ? gain / std::sqrt(power) : 0;
    }
    return padded_slice(inverse_fft(std::move(spectrum.bins)), 0, taps);
}

/// The energy of the filtered recording in each cell, summed over the channels.
Samples filtered_energy(const Signal& recording, SampleView filter, int cell, const Checkpoint& checkpoint) {
    const Convolver convolver(filter, recording.frames());
    const int blocks = convolver.block_count(recording.frames());
    Samples cells((recording.frames() + length(filter)) / cell + 1);
    std::vector<Samples> filtered(recording.channels());
    for (int block = 0; block < blocks; ++block) {
        checkpoint(1.0 * block / blocks);
        parallel_for(recording.channels(), [&](int ear) { filtered[ear] = convolver.block(recording[ear], block); });
        const int first = block * convolver.block_frames();
        for (const Samples& channel : filtered) {
            for (int index = first / cell; index * cell < first + length(channel); ++index) {
                cells[index] += energy(overlap(channel, index * cell - first, (index + 1) * cell - first));
            }
        }
    }
    return cells;
}

/// (sum e)^2 / sum e^2: the number of cells that the energy above `floor` effectively fills.
double spread(SampleView cells, double floor) {
    Samples above(cells.size());
    std::ranges::transform(cells, above.begin(), [&](double cell) { return std::max(0.0, cell - floor); });
    return energy(above) > 0 ? square(sum(above)) / energy(above) : 0;
}

double spread_in_recording(const Signal& recording, int start, int frames, int cell) {
    Samples cells;
    for (const Samples& channel : recording) {
        const Samples power = block_power(overlap(channel, start, start + frames), cell);
        cells.resize(power.size());
        std::ranges::transform(cells, power, cells.begin(), std::plus());
    }
    return spread(cells, 0);
}

/// The cells that are the greatest within `reach` on either side, and not negligible beside the greatest of all.
std::vector<int> local_peaks(const Samples& cells, int reach) {
    const double threshold = peak(cells) * power_of(weakest_pass);
    std::vector<int> peaks;
    for (int begin = 0; begin < length(cells); begin += reach) {
        const int index = begin + peak_index(overlap(cells, begin, begin + reach));
        const bool highest = peak(overlap(cells, index - reach, index)) < cells[index] &&
                             peak(overlap(cells, index, index + reach + 1)) == cells[index];
        if (highest && cells[index] > threshold) peaks.push_back(index);
    }
    return peaks;
}

}  // namespace

std::vector<Sighting> locate(const Signal& recording, SampleView excitation, const Checkpoint& checkpoint) {
    const int cell = recording.frames_in(cell_duration);
    const int pad = length(excitation) / 32;
    const Samples cells = filtered_energy(recording, matched_filter(excitation, pad), cell, checkpoint);
    const int excitation_cells = std::max(2, length(excitation) / cell);
    const int side = std::max(excitation_cells / 2, 200);

    std::vector<Sighting> sightings;
    for (const int index : local_peaks(cells, excitation_cells * 9 / 10)) {
        // The filter turns the excitation into a spike, and smears other sounds into a plateau to one side.
        const double floor =
            std::max(median(overlap(cells, index - side, index)), median(overlap(cells, index, index + side)));
        if (cells[index] < floor * power_of(least_prominence)) continue;
        // A beep comes out as a spike too, but it went in as one.
        const int start = index * cell - (length(excitation) + pad - 1);
        const SampleView around = overlap(cells, index - excitation_cells / 2, index + excitation_cells / 2);
        const double before = spread_in_recording(recording, start, length(excitation), cell);
        if (before >= least_compression * spread(around, floor)) sightings.push_back({start, cells[index]});
    }
    return sightings;
}

}  // namespace pinna::dsp
