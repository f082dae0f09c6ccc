// Mending, in memory, the headers of sound files that were never finished.
#pragma once

#include <cstdint>
#include <istream>
#include <optional>
#include <string>

namespace pinna::io {

/// A stream that never knew its length is not damaged.
enum class Damage : std::uint8_t { none, unfinished, truncated };

struct HeaderRepair {
    /// The file's first bytes, up to the audio, with the sizes as they should be.
    std::string header;
    Damage damage = Damage::none;
};

/// For the files of `size` bytes that libsndfile would read in part or not at all: a WAV whose sizes were never filled
/// in or were last written long before its end, and a CAF that is cut short. Absent for any other.
std::optional<HeaderRepair> repair_header(std::istream& file, std::int64_t size);

}  // namespace pinna::io
