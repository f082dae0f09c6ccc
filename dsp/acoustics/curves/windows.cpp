#include "dsp/acoustics/curves/windows.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/curves/spectrum.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/fades.hpp"

namespace pinna::dsp {
namespace {

double window_at(double frames_from_origin, double window_frames) {
    return raised_cosine(frames_from_origin, window_frames, 0.75 * window_frames);
}

}  // namespace

Samples time_windowed(SampleView response, Hertz rate, int origin, Seconds duration) {
    require(duration.value > 0 && origin >= 0, "a time window must be longer than 0, and begin within the response");
    const double window = duration.value * rate.value;
    Samples windowed =
        padded_slice(response, 0, static_cast<int>(std::min<double>(length(response), origin + window + 1)));
    for (int i = origin; i < length(windowed); ++i) windowed[i] *= window_at(i - origin, window);
    return windowed;
}

std::vector<Complex> cycle_windowed_response(SampleView response, Hertz rate, int origin, SampleView frequencies_hz,
                                             double cycles) {
    require(Interval{0.5, 1e6}.contains(cycles), "a window must be from half a cycle to a million cycles long");
    require_frequencies(frequencies_hz, rate);
    std::vector<Complex> values;
    for (const double hz : frequencies_hz) {
        const double window = cycles * rate.value / hz;
        const int first = static_cast<int>(std::max(0.0, origin - window));
        const int end = static_cast<int>(std::min<double>(length(response), origin + window + 1));
        const Complex turn = std::polar(1.0, -2 * pi * hz / rate.value);
        Complex phasor = std::polar(1.0, -2 * pi * hz * (first - origin) / rate.value);
        Complex total;
        for (int i = first; i < end; ++i, phasor *= turn) {
            total += response[i] * window_at(std::abs(i - origin), window) * phasor;
        }
        values.push_back(total);
    }
    return values;
}

}  // namespace pinna::dsp
