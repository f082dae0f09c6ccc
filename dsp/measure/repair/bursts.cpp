#include "dsp/measure/repair/bursts.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "dsp/convolve/convolve.hpp"
#include "dsp/core/fades.hpp"
#include "dsp/core/map.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/measure/deconvolving/deconvolver.hpp"

namespace pinna::dsp {
namespace {

/// Bins across, frames down. In double, since a cell may be 200 dB from its neighbour.
using Cells = Grid<Complex>;
using CellPowers = Grid<double>;

/// How many times the usual deviation a cell may have before it counts as struck. Chance hardly ever gives that.
constexpr double stray_ratio = 6;

/// Frames that overlap by half under a sine window, which adds back to the signal exactly.
class ShortTimeTransform {
public:
    explicit ShortTimeTransform(Hertz rate)
        : window_(fast_fft_size(frames_in(milliseconds(10), rate))), hop_(length(window_) / 2) {
        for (int i = 0; i < length(window_); ++i) window_[i] = std::sin(pi * (i + 0.5) / length(window_));
    }

    [[nodiscard]] Cells forward(SampleView samples) const {
        Cells cells(hop_ + 1, length(samples) / hop_ + 2);
        for (int frame = 0; frame < cells.height(); ++frame) {
            Samples part = padded_slice(samples, (frame - 1) * hop_, 2 * hop_);
            std::ranges::transform(part, window_, part.begin(), std::multiplies());
            std::ranges::copy(fft(part, 2 * hop_), cells.row(frame).begin());
        }
        return cells;
    }

    [[nodiscard]] Samples inverse(const Cells& cells) const {
        Samples samples(static_cast<std::size_t>(cells.height() + 1) * hop_);
        for (int frame = 0; frame < cells.height(); ++frame) {
            const Samples part = inverse_fft({cells.row(frame).begin(), cells.row(frame).end()});
            for (int i = 0; i < 2 * hop_; ++i) samples[frame * hop_ + i] += part[i] * window_[i];
        }
        return {samples.begin() + hop_, samples.end()};
    }

private:
    Samples window_;
    int hop_;
};

/// The sum of |value(i)|^2 over the 3 frames by 7 bins around each cell i.
template <class Value>
CellPowers local_power(const Cells& shape, Value value) {
    CellPowers power(shape.width(), shape.height());
    Samples row(shape.width());
    for (int frame = 0; frame < shape.height(); ++frame) {
        for (int bin = 0; bin < shape.width(); ++bin) row[bin] = std::norm(value(frame * shape.width() + bin));
        for (int bin = 0; bin < shape.width(); ++bin) {
            const double across = sum(overlap(row, bin - 3, bin + 4));
            for (int y = std::max(0, frame - 1); y < std::min(shape.height(), frame + 2); ++y) power(bin, y) += across;
        }
    }
    return power;
}

double weight_for(double deviation, double usual) {
    return deviation > stray_ratio * usual ? std::max(square(stray_ratio * usual / deviation), 1e-30) : 1;
}

std::vector<CellPowers> weights_by_majority(const std::vector<Cells>& takes) {
    Cells centre = takes.front();
    Samples real(takes.size());
    Samples imaginary(takes.size());
    for (int i = 0; i < length(centre.cells()); ++i) {
        for (int take = 0; take < length(takes); ++take) {
            real[take] = takes[take].cells()[i].real();
            imaginary[take] = takes[take].cells()[i].imag();
        }
        centre.cells()[i] = {median_in_place(real), median_in_place(imaginary)};
    }
    std::vector<CellPowers> weights;
    for (const Cells& take : takes) {
        weights.push_back(local_power(take, [&](int i) { return take.cells()[i] - centre.cells()[i]; }));
    }
    Samples deviations(takes.size());
    for (int i = 0; i < length(centre.cells()); ++i) {
        for (int take = 0; take < length(takes); ++take) deviations[take] = weights[take].cells()[i];
        const double usual = median_in_place(deviations);
        for (CellPowers& weight : weights) weight.cells()[i] = weight_for(weight.cells()[i], usual);
    }
    return weights;
}

/// A sweep gives each frequency its noise for only the length of the response: `noisy_share` of the frames.
std::vector<CellPowers> weights_of_pair(const Cells& one, const Cells& other, double noisy_share) {
    const CellPowers difference = local_power(one, [&](int i) { return one.cells()[i] - other.cells()[i]; });
    const std::array power{local_power(one, [&](int i) { return one.cells()[i]; }),
                           local_power(one, [&](int i) { return other.cells()[i]; })};
    Samples usual(one.width());
    Samples over_time(one.height());
    for (int bin = 0; bin < one.width(); ++bin) {
        for (int frame = 0; frame < one.height(); ++frame) over_time[frame] = difference(bin, frame);
        const auto middle = over_time.begin() + static_cast<int>(noisy_share / 2 * one.height());
        std::ranges::nth_element(over_time, middle, std::greater());
        usual[bin] = *middle;
    }
    std::vector<CellPowers> weights(2, CellPowers(one.width(), one.height(), 1));
    for (int frame = 0; frame < one.height(); ++frame) {
        std::array<int, 2> louder{};
        for (int bin = 0; bin < one.width(); ++bin) {
            if (difference(bin, frame) <= stray_ratio * usual[bin]) continue;
            for (const int take : {0, 1}) {
                louder.at(take) += power.at(take)(bin, frame) > 4 * power.at(1 - take)(bin, frame) ? 1 : 0;
            }
        }
        const int culprit = louder[1] > louder[0] ? 1 : 0;
        if (louder.at(culprit) < 4 + 4 * louder.at(1 - culprit)) continue;
        for (int bin = 0; bin < one.width(); ++bin) {
            weights[culprit](bin, frame) = weight_for(difference(bin, frame), usual[bin]);
        }
    }
    return weights;
}

/// Among few takes, two bursts at one moment outvote the rest, so those are compared in pairs as well.
std::vector<CellPowers> weights_of(const std::vector<Cells>& takes, double noisy_share) {
    constexpr int most_for_pairs = 4;
    if (takes.size() == 2) return weights_of_pair(takes[0], takes[1], noisy_share);
    std::vector<CellPowers> weights = weights_by_majority(takes);
    const auto lower = [&](int take, const CellPowers& by) {
        std::ranges::transform(weights[take].cells(), by.cells(), weights[take].cells().begin(), std::multiplies());
    };
    for (int one = 0; one < length(takes) && length(takes) <= most_for_pairs; ++one) {
        for (int other = 0; other < one; ++other) {
            const std::vector<CellPowers> pair = weights_of_pair(takes[one], takes[other], noisy_share);
            lower(one, pair[0]);
            lower(other, pair[1]);
        }
    }
    return weights;
}

/// The weighted mean less the plain mean.
Cells change_of_mean(const std::vector<Cells>& takes, const std::vector<CellPowers>& weights) {
    Cells change(takes.front().width(), takes.front().height());
    for (int i = 0; i < length(change.cells()); ++i) {
        double total = 0;
        for (const CellPowers& weight : weights) total += weight.cells()[i];
        for (int take = 0; take < length(takes); ++take) {
            change.cells()[i] += takes[take].cells()[i] * (weights[take].cells()[i] / total - 1.0 / length(takes));
        }
    }
    return change;
}

}  // namespace

Signal burst_correction(std::span<const Signal> takes, SampleView excitation) {
    require(takes.size() >= 2, "a burst can be told only by comparing takes");
    const Signal& first = takes.front();
    const ShortTimeTransform transform(first.rate());
    const Deconvolver deconvolver(
        excitation, fast_fft_size(first.frames() + length(excitation) + first.frames_in(milliseconds(50))));
    const double noisy_share = 1.0 * first.frames() / (first.frames() + length(excitation));
    const int edge = first.frames_in(burst_edge);
    std::vector<Samples> corrections(first.channels());
    parallel_for(first.channels(), [&](int ear) {
        std::vector<Cells> recorded;
        for (const Signal& take : takes) {
            // An abrupt end would come back as a faint second sweep.
            Samples response(take[ear].begin(), take[ear].end());
            fade(response, edge, edge);
            recorded.push_back(transform.forward(convolve(excitation, response)));
        }
        const std::vector<CellPowers> weights = weights_of(recorded, noisy_share);
        corrections[ear] =
            padded_slice(deconvolver(transform.inverse(change_of_mean(recorded, weights)), 0, 0), 0, first.frames());
    });
    return {first.rate(), std::move(corrections)};
}

}  // namespace pinna::dsp
