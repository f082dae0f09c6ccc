#pragma once

#include <vector>

#include "dsp/core/errors.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::dsp {

struct Sighting {
    /// The frame at which the excitation starts, as carried by the strongest 5 ms of the room's response.
    /// Negative if the recording began late.
    int start = 0;
    /// The power of those 5 ms, for comparing sightings in one recording.
    double strength = 0;
};

/// Every place where the recording holds the excitation, in order, found with a matched filter that passes the
/// excitation's band at an even gain. Passes may follow each other without a gap, but may not overlap.
std::vector<Sighting> locate(const Signal& recording, SampleView excitation,
                             const Checkpoint& checkpoint = never_cancel);

}  // namespace pinna::dsp
