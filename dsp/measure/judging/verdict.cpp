#include "dsp/measure/judging/verdict.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include <fmt/ranges.h>

namespace pinna::dsp {
namespace {

struct Consequence {
    std::string_view code;
    Grade grade;
    std::string_view reason;
};

/// The gravest first. A code that is not here only informs.
constexpr std::array<Consequence, 17> consequences{{
    {"not-a-response", Grade::measure_again, "this is not an impulse response"},
    {"excitation-mismatch", Grade::measure_again, "this is not the excitation that was played"},
    {"dead-channel", Grade::measure_again, "a microphone is dead"},
    {"speaker-missing", Grade::measure_again, "a speaker was not heard"},
    {"clipped", Grade::measure_again, "the recording clips"},
    {"dropout", Grade::measure_again, "samples were lost"},
    {"excitation-cut", Grade::measure_again, "a sweep is cut short"},
    {"ears-swapped", Grade::measure_again, "left and right are swapped"},
    {"not-headphones", Grade::measure_again, "these are not headphones"},
    {"not-speakers", Grade::measure_again, "these are headphones, not speakers"},
    {"low-snr", Grade::usable, "it is noisy"},
    {"tail-cut", Grade::usable, "the decay is cut short"},
    {"take-rejected", Grade::usable, "a take was left out"},
    {"timing-lost", Grade::usable, "the time between the speakers was lost"},
    {"drift-unknown", Grade::usable, "the clock drift is unknown"},
    {"truncated-file", Grade::usable, "the file is cut short"},
    {"extra-passes", Grade::usable, "only one of several plays was used"},
}};

}  // namespace

const char* Verdict::key() const {
    return std::array{"good", "usable", "measure-again"}.at(static_cast<int>(grade));
}

std::string Verdict::sentence() const {
    return fmt::format("{}: {}.", std::array{"Good", "Usable", "Measure again"}.at(static_cast<int>(grade)), reason);
}

Verdict verdict_of(std::span<const Warning> warnings) {
    Grade grade = Grade::good;
    std::vector<std::string_view> reasons;
    for (const Consequence& one : consequences) {
        if (one.grade < grade || std::ranges::count(warnings, one.code, &Warning::code) == 0) continue;
        grade = one.grade;
        reasons.push_back(one.reason);
    }
    return {grade, reasons.empty() ? "no fault was found" : fmt::format("{}", fmt::join(reasons, ", and "))};
}

}  // namespace pinna::dsp
