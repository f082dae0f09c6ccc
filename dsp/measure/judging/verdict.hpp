// The verdict on a measurement.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "dsp/core/errors.hpp"
#include "dsp/measure/judging/agreement.hpp"

namespace pinna::dsp {

/// "good", "usable" or "measure-again".
const char* grade_key(Grade grade);

struct Verdict {
    Grade grade = Grade::good;
    /// Such as "the recording clips".
    std::string reason;

    /// Such as "Measure again: the recording clips."
    [[nodiscard]] std::string sentence() const;
};

/// What a measurement's warnings add up to. With the agreement of each of its responses, "good" also says what was
/// checked and what could not be.
Verdict verdict_of(std::span<const Warning> warnings, std::span<const std::optional<Agreement>> agreements = {});

}  // namespace pinna::dsp
