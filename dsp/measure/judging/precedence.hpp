// Which of the findings about one response stand, and at what grade.
#pragma once

#include <vector>

#include "dsp/measure/judging/assessment.hpp"

namespace pinna::dsp {

/// `signs` are what was seen in the recording and in the finished response. A sign that explains the assessment's fault
/// replaces it, and one that follows from that fault is dropped. Where witnesses have checked the response, a sign
/// weighs only as much as the harm that they found.
std::vector<Warning> reconcile(std::vector<Warning> signs, const Assessment& assessment);

}  // namespace pinna::dsp
