// The whole way from a timeline to each speaker's response.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "dsp/measure/deconvolving/distortion.hpp"
#include "dsp/measure/judging/agreement.hpp"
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
    /// Absent without a witness or a second take.
    std::optional<Agreement> agreement;
    std::vector<Warning> warnings;
};

/// One entry for each speaker of the timeline. With shared timing, all the responses lie on one time axis.
std::vector<SpeakerResponse> measure_responses(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

/// For headphones, whose drivers are the timeline's two speakers and whose takes may each be another seating.
struct HeadphoneResponses {
    /// For each take that both drivers have: the left driver at the left ear, and the right driver at the right.
    std::vector<Signal> seatings;
    /// One for each seating.
    std::vector<std::optional<Agreement>> agreements;
    /// Each has the response of its first take at its own ear.
    std::array<SpeakerResponse, 2> drivers;
    /// See check_headphones().
    std::optional<Warning> fault;
};
/// The timeline has two speakers and both ears.
HeadphoneResponses measure_headphones(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

}  // namespace pinna::dsp
