#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "dsp/core/direction.hpp"

namespace pinna::io {

struct Speaker {
    /// Upper-case letters, digits, '-' and '_', so it is safe as a file name.
    std::string name;
    dsp::Direction direction;
    bool operator==(const Speaker&) const = default;
};

/// The name under which a speaker is stored: upper case, aliases resolved, without any direction.
std::string canonical_speaker_name(std::string_view text);

/// A standard name or alias in any letter case, or NAME@AZIMUTH[:ELEVATION] in degrees.
Speaker parse_speaker(std::string_view text);

/// A comma-separated list, in which no speaker may stand twice.
std::vector<Speaker> parse_speakers(std::string_view list);

/// The text that parses back to the same speakers.
std::string to_text(const Speaker& speaker);
std::string to_text(const std::vector<Speaker>& speakers);

}  // namespace pinna::io
