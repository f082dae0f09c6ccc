// The verdict on a measurement.
#pragma once

#include <span>
#include <string>

#include "dsp/core/errors.hpp"

namespace pinna::dsp {

struct Verdict {
    Grade grade = Grade::good;
    /// Such as "the recording clips".
    std::string reason;

    /// "good", "usable" or "measure-again".
    [[nodiscard]] const char* key() const;
    /// Such as "Measure again: the recording clips."
    [[nodiscard]] std::string sentence() const;
};

/// What a measurement's warnings add up to.
Verdict verdict_of(std::span<const Warning> warnings);

}  // namespace pinna::dsp
