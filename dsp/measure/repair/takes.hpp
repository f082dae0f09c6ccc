// Combining the takes of one speaker.
#pragma once

#include <span>
#include <vector>

#include "dsp/core/delay.hpp"
#include "dsp/measure/deconvolving/raw_responses.hpp"

namespace pinna::dsp {

/// Compares the first 40 ms of two raw responses. The similarity allows for their noise, so that it is 1 for two
/// takes of the same thing however quiet.
DelayEstimate compare_takes(const Signal& reference, const Signal& other);

struct CombinedTakes {
    /// About as long as the shortest take used.
    Signal response;
    /// The take on whose time axis the response lies.
    int reference = 0;
    /// The takes that were too unlike the reference to be the same speaker heard with the head in the same place.
    std::vector<int> rejected;
};

/// The mean of the takes without their bursts of noise, each aligned finer than a sample to the one that agrees best
/// with the others. Both ears move alike, so the time between them is kept.
CombinedTakes combine_takes(std::span<const RawPass> takes, SampleView excitation);

}  // namespace pinna::dsp
