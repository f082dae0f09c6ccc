// The rules that judge a whole measurement: which checks apply to which responses, and which fault explains another.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "dsp/core/direction.hpp"
#include "dsp/measure/responses.hpp"

namespace pinna::dsp {

/// What warnings about headphones call their two passes.
inline constexpr std::array driver_names{"left driver", "right driver"};

/// The warnings about each speaker and about all together, without those that follow from another fault of that
/// speaker or of the whole recording.
std::vector<Warning> judge_speakers(std::span<const SpeakerResponse> results, std::span<const Speaker> speakers,
                                    std::span<const Warning> about_recording);

std::vector<Warning> judge_headphones(const HeadphoneResponses& result, std::span<const Warning> about_recording);

/// A response that was made elsewhere. Its speaker's name may be empty.
struct ForeignResponse {
    Speaker speaker;
    const Signal* ears = nullptr;
};

/// What is plainly wrong with such responses: their sides, an ear without sound, or no response at all.
std::vector<Warning> judge_foreign(std::span<const ForeignResponse> responses);

/// Between the sides. More is a fault, and nothing to correct.
inline constexpr Decibels greatest_headphone_imbalance{12};

/// Whether a seating of headphones, with the warnings of its recording, is sound enough to be inverted.
bool serves_for_compensation(const Signal& seating, std::span<const Warning> warnings);

}  // namespace pinna::dsp
