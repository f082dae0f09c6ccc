// The best estimate of a decay time, with its interval.
#pragma once

#include <optional>

#include "dsp/acoustics/decay/decay.hpp"

namespace pinna::dsp {

struct DecayEstimate {
    /// To fall by 60 dB.
    Seconds time;
    /// Holds the true time with 95% confidence, in seconds.
    Interval interval;
};

/// The decay time by maximum likelihood, from blocks of power that are Gamma-distributed about A exp(-k t) + N.
/// It starts where the curve has fallen 5 dB, and not before `not_before`. With the range for a T30 it ends at
/// -35 dB like that; with less it goes on into the noise.
///
/// The interval is from the Fisher information. It widens where the blocks scatter more than their bandwidth
/// explains, as when the decay is curved. Absent when the data do not pin the time down to a factor of two.
std::optional<DecayEstimate> estimate_decay(const DecayCurve& decay, Seconds not_before);

}  // namespace pinna::dsp
