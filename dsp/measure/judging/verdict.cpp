#include "dsp/measure/judging/verdict.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/ranges.h>

namespace pinna::dsp {

const char* Verdict::key() const {
    return std::array{"good", "usable", "measure-again"}.at(static_cast<int>(grade));
}

std::string Verdict::sentence() const {
    return fmt::format("{}: {}.", std::array{"Good", "Usable", "Measure again"}.at(static_cast<int>(grade)), reason);
}

Verdict verdict_of(std::span<const Warning> warnings) {
    Grade grade = Grade::good;
    std::vector<std::string_view> reasons;
    for (const CodeEntry& entry : code_table()) {
        if (entry.grade <= Grade::good || entry.grade < grade || !has_code(warnings, entry.code)) continue;
        grade = *entry.grade;
        reasons.emplace_back(entry.meaning);
    }
    return {grade, reasons.empty() ? "no fault was found" : fmt::format("{}", fmt::join(reasons, ", and "))};
}

}  // namespace pinna::dsp
