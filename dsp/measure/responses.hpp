#pragma once

#include <optional>
#include <vector>

#include "dsp/measure/distortion.hpp"
#include "dsp/measure/timeline.hpp"

namespace pinna::dsp {

struct SpeakerResponse {
    /// At its true gain and polarity, from under 50 ms before the first arrival to well into the noise.
    /// Absent for a speaker that was not heard.
    std::optional<Signal> response;
    /// Where in the recording each take that was used begins.
    std::vector<Seconds> take_starts;
    /// Of the worse ear.
    std::optional<Decibels> peak_to_noise;
    /// Absent unless the excitation is an exponential sweep.
    std::optional<Distortion> distortion;
    std::vector<Warning> warnings;
};

/// One entry for each speaker of the timeline. With shared timing, all the responses lie on one time axis.
std::vector<SpeakerResponse> measure_responses(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

}  // namespace pinna::dsp
