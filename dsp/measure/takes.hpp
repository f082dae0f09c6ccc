#pragma once

#include <span>
#include <vector>

#include "dsp/core/delay.hpp"

namespace pinna::dsp {

/// Compares two raw responses by their first `early_frames`.
DelayEstimate compare_takes(const Signal& reference, const Signal& other, int early_frames);

struct CombinedTakes {
    /// As long as the shortest take used.
    Signal response;
    /// The take on whose time axis the response lies.
    int reference = 0;
    /// The takes that were too unlike the reference to be the same speaker heard from the same place.
    std::vector<int> rejected;
};

/// The mean of the takes, each aligned finer than a sample to the one that agrees best with the others.
/// Both ears move alike, so the time between them is kept.
CombinedTakes combine_takes(std::span<const Signal> takes, int early_frames);

}  // namespace pinna::dsp
