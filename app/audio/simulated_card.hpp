#pragma once

#include <vector>

#include "app/audio/sound_card.hpp"
#include "dsp/measure/simulated_room.hpp"

namespace pinna::audio {

/// A room, and the flaws of a cheap recorder in it.
struct Simulation {
    dsp::SimulatedRoom room;
    /// The RMS of the white background noise, re full scale.
    dsp::Decibels noise{-72};
    dsp::Seconds latency{0.087};
    double drift_ppm = 35;
};

/// A card with ears on inputs 1 and 2, whose playlist's nth speaker stands at the nth direction. It delivers as fast
/// as it can compute.
CardOpener simulated_card(Simulation simulation, std::vector<dsp::Direction> speakers);

}  // namespace pinna::audio
