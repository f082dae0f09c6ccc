#include "dsp/shape/gain.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/decibels.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/fft.hpp"

namespace pinna::dsp {

Decibels safe_gain(const Signal& filters) {
    require(filters.channels() % 2 == 0 && peak(filters) > 0, "filters must be ear pairs that hold sound");
    // Padded, because a peak of the spectrum may lie between the bins of a plain transform.
    const int size = fast_fft_size(4 * filters.frames());
    double worst = 0;
    for (int ear = 0; ear < 2; ++ear) {
        Samples total(size / 2 + 1);
        for (int channel = ear; channel < filters.channels(); channel += 2) {
            const Samples power = power_spectrum(fft(filters[channel], size));
            for (int bin = 0; bin < length(total); ++bin) total[bin] += std::sqrt(power[bin]);
        }
        worst = std::max(worst, peak(total));
    }
    return {-amplitude_level(worst).value - safe_gain_headroom.value};
}

}  // namespace pinna::dsp
