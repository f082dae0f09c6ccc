// The table of how well responses agree with their witness chirps or their other takes.
#pragma once

#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "dsp/measure/judging/agreement.hpp"

namespace pinna::cli {

/// For each name, the greatest difference in each octave, after an empty line. Empty if none has an agreement.
std::string agreement_table(const std::vector<std::pair<std::string, std::optional<dsp::Agreement>>>& responses);

}  // namespace pinna::cli
