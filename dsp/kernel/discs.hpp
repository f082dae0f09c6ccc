// Ready-made discs.
#pragma once

#include "dsp/kernel/kernel.hpp"

namespace pinna::dsp {

inline constexpr double usual_transition = 0.2;
inline constexpr int tabled_components = 8;

/// The minimax disc that is flat up to radius 1 and zero from 1 + transition on. At the usual transition, those of up
/// to tabled_components come from a table at once; any other is designed, which takes up to a second or two.
Kernel disc_kernel(int components, double transition = usual_transition, bool non_negative = false);

/// The one that smooths maps. It is never negative, so that a smoothed map stays within its bounds.
inline Kernel smoothing_disc() {
    return disc_kernel(4, usual_transition, true);
}

}  // namespace pinna::dsp
