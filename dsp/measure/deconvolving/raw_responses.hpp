// Deconvolving each pass of a timeline on its own.
#pragma once

#include <vector>

#include "dsp/measure/timeline.hpp"

namespace pinna::dsp {

/// How long before Pass::start the raw response of a pass begins.
inline constexpr Seconds pass_lead = milliseconds(200);

struct RawPass {
    /// From pass_lead before its start, for as long as the next pass leaves room.
    Signal response;
    /// What comes just before that, where a sweep's harmonics lie.
    Signal lead_up;

    /// Both in one.
    [[nodiscard]] Signal whole() const;
};

std::vector<RawPass> deconvolve_passes(const Timeline& timeline, const Checkpoint& checkpoint = never_cancel);

/// The frame of the first arrival in a raw response.
int arrival_in_pass(const Signal& raw);

}  // namespace pinna::dsp
