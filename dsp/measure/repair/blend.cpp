#include "dsp/measure/repair/blend.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/fades.hpp"
#include "dsp/core/fft.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/core/short_time.hpp"

namespace pinna::dsp {
namespace {

/// In double, since a cell may be 200 dB from its neighbour.
using CellPowers = Grid<double>;

/// A patch of cells, and how many times their noise the cells in it may hold on average. Chance hardly ever gives that.
struct Patch {
    int bins_reach = 0;
    int frames_reach = 0;
    double most = 0;
};

/// A burst shows in the small one, and the slight but lasting difference of a moved head in the large one.
constexpr Patch small_patch{3, 1, 5};
constexpr Patch large_patch{7, 5, 1.7};
/// In so many bins outside the sweep's track a take must be louder than another to hold a burst.
constexpr int least_struck_bins = 9;

/// The mean over the patch around each cell.
CellPowers patch_means(const CellPowers& cells, const Patch& patch) {
    CellPowers down(cells.width(), cells.height());
    CellPowers means(cells.width(), cells.height());
    for (int frame = 0; frame < cells.height(); ++frame) {
        const int first = std::max(0, frame - patch.frames_reach);
        const int end = std::min(cells.height(), frame + patch.frames_reach + 1);
        const std::span<double> row = down.row(frame);
        for (int y = first; y < end; ++y) std::ranges::transform(row, cells.row(y), row.begin(), std::plus());
        const std::span<double> mean = means.row(frame);
        for (int shift = -patch.bins_reach; shift <= patch.bins_reach; ++shift) {
            for (int bin = std::max(0, -shift); bin < cells.width() - std::max(0, shift); ++bin) {
                mean[bin] += row[bin + shift];
            }
        }
        for (int bin = 0; bin < cells.width(); ++bin) {
            const int bins =
                std::min(cells.width() - 1, bin + patch.bins_reach) - std::max(0, bin - patch.bins_reach) + 1;
            mean[bin] /= bins * (end - first);
        }
    }
    return means;
}

template <class Power>
CellPowers cell_powers(const Cells& shape, Power power) {
    CellPowers powers(shape.width(), shape.height());
    for (int frame = 0; frame < shape.height(); ++frame) {
        for (int bin = 0; bin < shape.width(); ++bin) powers(bin, frame) = power(bin, frame);
    }
    return powers;
}

/// Where each bin of the takes holds what, in frames of the transform.
struct Track {
    /// The room's answer to the excitation.
    Interval sound;
    /// That, and the noise after it.
    Interval recorded;
};

std::vector<Track> tracks_of(const Cells& excitation, Interval sounding, double last) {
    std::vector<Track> tracks;
    Samples magnitudes(excitation.height());
    for (int bin = 0; bin < excitation.width(); ++bin) {
        for (int frame = 0; frame < excitation.height(); ++frame) magnitudes[frame] = std::norm(excitation(bin, frame));
        const auto plays = [least = 0.1 * peak(magnitudes)](double power) { return power >= least; };
        const auto begin = static_cast<double>(std::ranges::find_if(magnitudes, plays) - magnitudes.begin());
        const Samples backwards(magnitudes.rbegin(), magnitudes.rend());
        const auto end =
            static_cast<double>(length(magnitudes) - (std::ranges::find_if(backwards, plays) - backwards.begin()));
        const double middle = (begin + end) / 2;
        tracks.push_back({{begin + sounding.low, end + sounding.high}, {middle + sounding.low, middle + last}});
    }
    return tracks;
}

/// The mean power of the difference between two takes in each bin, where that is noise alone.
Samples noise_between(const Cells& one, const Cells& other, const std::vector<Track>& tracks) {
    Samples noise(one.width());
    Samples powers;
    for (int bin = 0; bin < one.width(); ++bin) {
        powers.clear();
        for (auto frame = static_cast<int>(std::max(0.0, tracks[bin].recorded.low));
             frame < std::min<double>(one.height(), tracks[bin].recorded.high); ++frame) {
            powers.push_back(std::norm(one(bin, frame) - other(bin, frame)));
        }
        if (powers.empty()) continue;
        // The power of noise is distributed exponentially: its lower quartile is 0.29 of its mean, and its median 0.69.
        const auto quartile = powers.begin() + length(powers) / 4;
        std::ranges::nth_element(powers, quartile);
        std::erase_if(powers, [most = 6 * *quartile / 0.29](double power) { return power > most; });
        noise[bin] = median_in_place(powers) / std::numbers::ln2;
    }
    return noise;
}

/// The take that leads in each frame. Only cells off the sweep's track count: on it, the louder take may be the one
/// without a gap.
std::vector<int> leaders_of(const std::vector<Cells>& takes, const std::vector<Track>& tracks) {
    std::vector<CellPowers> powers;
    for (const Cells& take : takes) {
        powers.push_back(patch_means(cell_powers(take, [&](int bin, int frame) { return std::norm(take(bin, frame)); }),
                                     small_patch));
    }
    std::vector<int> leaders(takes.front().height());
    for (int frame = 0; frame < length(leaders); ++frame) {
        std::vector<int> struck(takes.size());
        Samples on_track(takes.size());
        for (int bin = 0; bin < length(tracks); ++bin) {
            if (tracks[bin].sound.contains(frame)) {
                for (int take = 0; take < length(takes); ++take) on_track[take] += powers[take](bin, frame);
                continue;
            }
            double least = INFINITY;
            for (const CellPowers& power : powers) least = std::min(least, power(bin, frame));
            for (int take = 0; take < length(takes); ++take) {
                struck[take] += powers[take](bin, frame) > 8 * least ? 1 : 0;
            }
        }
        const auto cleanest = static_cast<int>(std::ranges::min_element(struck) - struck.begin());
        // A muted take also lacks the sweep's harmonics and sidelobes, but a burst has much of its power off the track.
        const bool muted =
            on_track[cleanest] < 0.5 * on_track.front() && 0.99 * sum(powers.front().row(frame)) < on_track.front();
        if (struck.front() >= least_struck_bins + 2 * struck[cleanest] && !muted) leaders[frame] = cleanest;
    }
    return leaders;
}

/// The excitation's spectrum, held above a floor so that it can be undone exactly, also beyond the excitation's band.
Spectrum invertible_spectrum(SampleView excitation, int size) {
    Spectrum spectrum = fft(excitation, size);
    const double least = 1e-4 * peak(power_spectrum(spectrum));
    for (Complex& bin : spectrum) {
        if (std::norm(bin) < least) bin = std::polar(std::sqrt(least), std::arg(bin));
    }
    return spectrum;
}

/// The weighted mean less the plain mean.
Cells change_of_mean(const std::vector<Cells>& takes, const std::vector<Track>& tracks) {
    Samples noise(takes.front().width(), INFINITY);
    for (int take = 1; take < length(takes); ++take) {
        std::ranges::transform(noise, noise_between(takes.front(), takes[take], tracks), noise.begin(),
                               std::ranges::min);
    }
    const std::vector<int> leaders = leaders_of(takes, tracks);
    Cells weighted(takes.front().width(), takes.front().height());
    CellPowers total(weighted.width(), weighted.height());
    for (const Cells& take : takes) {
        const CellPowers stray = cell_powers(take, [&](int bin, int frame) {
            // The noise of the lowest bin is not Gaussian in its cells, and its neighbour speaks for it.
            const int own = std::max(1, bin);
            const double power = std::norm(take(own, frame) - takes[leaders[frame]](own, frame));
            return power > 0 ? std::min(power / noise[own], 1e30) : 0;
        });
        const CellPowers brief = patch_means(stray, small_patch);
        const CellPowers lasting = patch_means(stray, large_patch);
        for (int i = 0; i < length(total.cells()); ++i) {
            const double over =
                std::max({1.0, brief.cells()[i] / small_patch.most, lasting.cells()[i] / large_patch.most});
            const bool leads = &take == &takes[leaders[i / total.width()]];
            const double weight = leads ? 1 : 1 / square(square(over));
            weighted.cells()[i] += weight * take.cells()[i];
            total.cells()[i] += weight;
        }
    }
    for (int i = 0; i < length(total.cells()); ++i) {
        weighted.cells()[i] /= total.cells()[i];
        for (const Cells& take : takes) weighted.cells()[i] -= take.cells()[i] / (1.0 * length(takes));
    }
    return weighted;
}

}  // namespace

Signal blend_takes(std::span<const Signal> takes, Interval sounding, SampleView excitation) {
    const Signal& first = takes.front();
    Signal blend(first.rate(), first.channels(), first.frames());
    for (const Signal& take : takes) blend.add(take);
    blend.scale(1.0 / length(takes));

    const ShortTimeTransform transform(first.rate(), milliseconds(10));
    const int edge = first.frames_in(blend_edge);
    const double hop = transform.hop();
    const int size = fast_fft_size(first.frames() + length(excitation) + edge);
    const Spectrum spread = invertible_spectrum(excitation, size);
    Spectrum gather = spread;
    for (Complex& bin : gather) bin = std::conj(bin) / std::norm(bin);
    const auto filtered = [size](SampleView samples, const Spectrum& filter) {
        Spectrum spectrum = fft(overlap(samples, 0, size), size);
        multiply(spectrum, filter);
        return inverse_fft(std::move(spectrum));
    };
    const std::vector<Track> tracks =
        tracks_of(transform.forward(inverse_fft(spread)), {(sounding.low - edge) / hop, sounding.high / hop},
                  (first.frames() - edge) / hop);

    parallel_for(first.channels(), [&](int ear) {
        std::vector<Cells> recorded;
        for (const Signal& take : takes) {
            // An abrupt end would come back as a faint second sweep.
            Samples response(take[ear].begin(), take[ear].end());
            fade(response, edge, edge);
            recorded.push_back(transform.forward(filtered(response, spread)));
        }
        const Samples change = filtered(transform.inverse(change_of_mean(recorded, tracks)), gather);
        std::ranges::transform(blend[ear], change, blend[ear].begin(), std::plus());
    });
    return blend;
}

}  // namespace pinna::dsp
