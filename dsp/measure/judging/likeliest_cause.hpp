// Naming the likeliest reason why a response and its witnesses differ, from how they do.
#pragma once

#include <string>
#include <vector>

#include "dsp/core/errors.hpp"
#include "dsp/measure/judging/intrusions.hpp"
#include "dsp/measure/judging/second_look.hpp"

namespace pinna::dsp {

/// A player that fell silent. `sign` is a sentence and a space, or empty.
Warning gap_warning(const std::string& sign);

/// `best` is the one of `looks` that agrees best, and `worst` is its level that differs most, in the band `at`.
Warning cause_of_difference(const SecondLook& best, const std::vector<SecondLook>& looks, const Intrusions& intrusions,
                            int worst, Hertz at);

}  // namespace pinna::dsp
