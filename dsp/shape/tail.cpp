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
        const int start = onset(channel);
        const NoiseFloor noise = find_noise_floor(SampleView(channel).subspan(start), filters.rate());
        if (!noise.late_decay) continue;  // A dead channel has no say.
        crossing = std::max(crossing, start + noise.crossing);
        last_onset = std::max(last_onset, start);
    }
    if (crossing == 0) return filters;

    // The fade is centred on the crossing point, so what it takes away is at most a few dB above the noise.
    const int half_fade = (crossing - last_onset) / 10;
    Signal ended = filters.slice(0, std::min(filters.frames(), crossing + half_fade));
    fade(ended, 0, ended.frames() - (crossing - half_fade));
    return ended;
}

}  // namespace pinna::dsp
