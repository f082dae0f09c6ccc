// A figure that may be withheld.
#pragma once

#include <optional>
#include <string>
#include <utility>

namespace pinna::dsp {

/// A number, or the reason why it is withheld.
struct Figure {
    std::optional<double> value;
    std::string reason;
};

inline Figure given(double value) {
    return {.value = value, .reason = {}};
}

inline Figure withheld(std::string reason) {
    return {.value = std::nullopt, .reason = std::move(reason)};
}

}  // namespace pinna::dsp
