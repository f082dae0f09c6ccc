#include "dsp/kernel/discs.hpp"

#include <array>

#include "dsp/kernel/design.hpp"

namespace pinna::dsp {
namespace {

/// The components of the discs of 1, 2, ... tabled_components in turn, then the same for the non-negative discs.
constexpr std::array<Component, tabled_components*(tabled_components + 1)> disc_table{{
#include "dsp/kernel/disc_table.inc"
}};

}  // namespace

Kernel disc_kernel(int components, double transition, bool non_negative) {
    if (transition != usual_transition || components < 1 || components > tabled_components) {
        return design_kernel(disc_profile(transition), {.components = components, .non_negative = non_negative});
    }
    const Component* first =
        &disc_table.at((non_negative ? disc_table.size() / 2 : 0) + components * (components - 1) / 2);
    return with_ripple_in_reach({{first, first + components}, 1 + transition, non_negative});
}

}  // namespace pinna::dsp
