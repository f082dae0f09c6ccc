// Splitting a response into bands that add up again.
#pragma once

#include <vector>

#include "dsp/core/fft.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

/// Overlapping bands without phase that add up to the whole signal. They are a third of an octave apart, and 20 Hz in
/// the deep bass, so that none rings for much over 100 ms.
class BandSplit {
public:
    /// For signals of up to `frames`.
    BandSplit(Hertz rate, int frames);

    [[nodiscard]] int bands() const { return length(centres_hz_); }
    /// The size of the transforms that it takes.
    [[nodiscard]] int size() const { return size_; }
    /// Where the band is stronger than its neighbours.
    [[nodiscard]] Interval edges_hz(int band) const;
    /// The share of the power of white noise that passes.
    [[nodiscard]] double power_share(int band) const;

    /// One band of a signal, as `frames` samples.
    [[nodiscard]] Samples samples(const Spectrum& spectrum, int band) const;

private:
    /// The bins that the band reaches, from `first` on.
    struct Gains {
        int first = 0;
        Samples values;
    };

    Hertz rate_;
    int frames_;
    int size_;
    Samples centres_hz_;
    std::vector<Gains> gains_;
};

}  // namespace pinna::dsp
