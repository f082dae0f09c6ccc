#include "dsp/core/resample.hpp"

#include <cmath>
#include <limits>

#include <soxr.h>

#include "dsp/core/errors.hpp"

namespace pinna::dsp {

Samples resample(SampleView samples, double ratio) {
    const double frames = std::round(length(samples) * ratio);
    require(ratio > 0 && frames < std::numeric_limits<int>::max(), "the resampling ratio is out of range");
    if (ratio == 1 || samples.empty()) return {samples.begin(), samples.end()};

    const soxr_io_spec_t types = soxr_io_spec(SOXR_FLOAT64_I, SOXR_FLOAT64_I);
    soxr_quality_spec_t quality = soxr_quality_spec(SOXR_VHQ, SOXR_HI_PREC_CLOCK | SOXR_ROLLOFF_NONE);
    quality.passband_end = 0.95;
    Samples resampled(static_cast<std::size_t>(frames));
    const soxr_error_t failure = soxr_oneshot(1, ratio, 1, samples.data(), samples.size(), nullptr, resampled.data(),
                                              resampled.size(), nullptr, &types, &quality, nullptr);
    if (failure != nullptr) throw Error("internal", std::string("resampling failed: ") + failure);
    return resampled;
}

Signal resample(const Signal& signal, Hertz rate) {
    std::vector<Samples> channels;
    for (const Samples& channel : signal) channels.push_back(resample(channel, rate.value / signal.rate().value));
    return {rate, std::move(channels)};
}

}  // namespace pinna::dsp
