#include "dsp/core/band_limit.hpp"

#include "dsp/core/fades.hpp"
#include "dsp/core/fft.hpp"

namespace pinna::dsp {

Signal band_limited(const Signal& signal, Interval hz) {
    const int size = fast_fft_size(2 * signal.frames());
    return signal.map([&](SampleView channel) {
        Spectrum spectrum = fft(channel, size);
        for (int bin = 0; bin < length(spectrum); ++bin) {
            const double at = bin * signal.rate().value / size;
            spectrum[bin] *=
                (at < hz.low ? raised_cosine(at, 0.7 * hz.low, hz.low) : 1) * raised_cosine(at, 1.2 * hz.high, hz.high);
        }
        return padded_slice(inverse_fft(std::move(spectrum)), 0, signal.frames());
    });
}

}  // namespace pinna::dsp
