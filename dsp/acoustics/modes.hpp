// The resonances of a room's bass, and the hum that could pass for one.
#pragma once

#include <vector>

#include "dsp/core/signal.hpp"

namespace pinna::dsp {

struct RoomMode {
    Hertz frequency;
    /// The gain that it alone has at its frequency, as the mean power of the ears.
    Decibels level;
    Seconds decay_time;
};

/// Both are in rising order.
struct BassTones {
    std::vector<RoomMode> modes;
    /// Tones near a multiple of 50 or 60 Hz that do not die away.
    std::vector<Hertz> hum;
};

/// Whether it is within 1% of a multiple of 50 or 60 Hz, up to the sixth.
bool is_of_the_mains(Hertz tone);

/// From 20 to 300 Hz. Damped sinusoids, with one frequency and decay for both ears, are fitted to the sound from 60 ms
/// on, the strongest first. One counts as a mode if it rings for at least 0.25 s and as long as the midrange, and at
/// some time stands 20 dB above what is left around it. So modes that crowd together are not listed.
BassTones bass_tones(const Signal& ears);

}  // namespace pinna::dsp
