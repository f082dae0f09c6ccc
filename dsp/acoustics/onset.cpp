#include "dsp/acoustics/onset.hpp"

#include <algorithm>
#include <cmath>

namespace pinna::dsp {
namespace {

int first_within_20_db(SampleView response, double peak_amplitude) {
    const auto loud = [&](double sample) { return std::abs(sample) >= 0.1 * peak_amplitude; };
    return static_cast<int>(std::ranges::find_if(response, loud) - response.begin());
}

}  // namespace

int onset(SampleView response) {
    return first_within_20_db(response, peak(response));
}

int first_arrival(const Signal& response) {
    const double common_peak = peak(response);
    int earliest = response.frames();
    for (const Samples& channel : response) earliest = std::min(earliest, first_within_20_db(channel, common_peak));
    return earliest;
}

}  // namespace pinna::dsp
