#include "dsp/measure/sweep.hpp"

#include <cmath>

#include "dsp/core/decibels.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/fades.hpp"

namespace pinna::dsp {

Samples exponential_sweep(const SweepShape& shape, Hertz rate) {
    require(shape.low.value > 0 && shape.low < shape.high && 2 * shape.high.value <= rate.value,
            "a sweep must rise from above 0 Hz to at most half the rate");
    require(shape.fade_in.value + shape.fade_out.value < shape.duration.value, "a sweep must outlast its fades");
    const double growth = shape.duration.value / std::log(shape.high.value / shape.low.value);
    const double amplitude = amplitude_of(shape.level);
    Samples sweep(frames_in(shape.duration, rate));
    for (int i = 0; i < length(sweep); ++i) {
        sweep[i] = amplitude * std::sin(2 * pi * shape.low.value * growth * std::expm1(i / rate.value / growth));
    }
    fade(sweep, frames_in(shape.fade_in, rate), frames_in(shape.fade_out, rate));
    return sweep;
}

}  // namespace pinna::dsp
