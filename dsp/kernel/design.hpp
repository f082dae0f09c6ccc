// Designing a kernel for a radial profile.
#pragma once

#include "dsp/kernel/profile.hpp"

namespace pinna::dsp {

inline constexpr int most_components = 16;

struct DesignRequest {
    int components = 6;
    /// Nowhere below zero, at any radius. One component is then a plain Gaussian that lifts the others' ripple.
    bool non_negative = false;
    /// On hypot(A, B) of each component, as a multiple of the profile's greatest magnitude. The components cancel
    /// each other, so in float the error of a plain evaluation is about 1e-7 times this.
    double weight_limit = 100;
};

/// The kernel whose greatest distance from the profile is least, as far as a local search finds it.
/// The same request gives the same kernel.
Kernel design_kernel(const RadialProfile& profile, const DesignRequest& request);

}  // namespace pinna::dsp
