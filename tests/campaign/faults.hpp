// What can go wrong in a measurement, each at any strength.
#pragma once

#include <span>

#include "tests/campaign/scene.hpp"

namespace pinna::test {

struct Fault {
    const char* name;
    /// The strength runs from 0, which is harmless where the fault can be, to 1, which is ruinous.
    void (*apply)(Run& run, Random& random, double strength);
    /// Whether Pinna has a check or a repair that was made with this fault in mind.
    bool foreseen = true;
};

std::span<const Fault> all_faults();

}  // namespace pinna::test
