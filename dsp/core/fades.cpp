#include "dsp/core/fades.hpp"

#include <algorithm>
#include <cmath>

namespace pinna::dsp {

double raised_cosine(double x, double from, double to) {
    const double share = (x - from) / (to - from);
    if (share <= 0) return 0;
    return share < 1 ? square(std::sin(pi / 2 * share)) : 1;
}

void fade(std::span<double> samples, int rise, int fall) {
    const int count = length(samples);
    for (int i = 0; i < std::min(rise, count); ++i) samples[i] *= raised_cosine(i, -1, rise);
    for (int i = 0; i < std::min(fall, count); ++i) samples[count - 1 - i] *= raised_cosine(i, -1, fall);
}

void fade(Signal& signal, int rise, int fall) {
    for (int channel = 0; channel < signal.channels(); ++channel) fade(signal[channel], rise, fall);
}

}  // namespace pinna::dsp
