#include "dsp/shape/tail.hpp"

#include <algorithm>

#include "dsp/acoustics/noise_floor.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/core/fades.hpp"

namespace pinna::dsp {

Signal fade_out_at_noise(const Signal& filters) {
    int crossing = 0;
    int last_onset = 0;
    for (const Samples& channel : filters) {
        const std::optional<int> end = end_of_decay(channel, filters.rate());
        if (!end) continue;  // A dead channel has no say.
        crossing = std::max(crossing, *end);
        last_onset = std::max(last_onset, onset(channel));
    }
    if (crossing == 0) return filters;

    // The fade is centred on the crossing point, so what it takes away is at most a few dB above the noise.
    const int half_fade = (crossing - last_onset) / 10;
    Signal ended = filters.slice(0, std::min(filters.frames(), crossing + half_fade));
    fade(ended, 0, ended.frames() - (crossing - half_fade));
    return ended;
}

}  // namespace pinna::dsp
