// The first stage of a design: least squares, reweighted towards the greatest errors.
#pragma once

#include "dsp/kernel/design.hpp"

namespace pinna::dsp {

/// The least decay a, times reach^2, that a designed component may have. A slower one would ring far outside.
inline constexpr double least_scaled_decay = 0.4;

/// The first stage of design: close to minimax, from components whose a and b are rough guesses.
///
/// Levenberg-Marquardt moves a and b while A and B are solved linearly inside (variable projection), and in each of
/// `rounds` rounds Lawson's rule shifts the weight towards the largest errors. `weight_limit` is absolute, and met
/// only approximately.
Kernel reweighted_fit(const Kernel& start, const RadialProfile& profile, double weight_limit, int rounds);

}  // namespace pinna::dsp
