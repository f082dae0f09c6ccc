#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/io/response_set.hpp"

namespace pinna::workflow {

enum class ExportFormat : std::uint8_t {
    /// One speaker: left ear, right ear.
    stereo,
    /// FL to the left ear, FL to the right, FR to the left, FR to the right.
    true_stereo,
};

enum class Tail : std::uint8_t { fade_at_noise, keep };

struct Shaping {
    /// Absent: as loud as can be without clipping. 0 dB leaves the measured level alone.
    std::optional<dsp::Decibels> gain;
    Tail tail = Tail::fade_at_noise;
};

struct ExportRequest {
    ExportFormat format = ExportFormat::true_stereo;
    /// For stereo. May be empty if there is only one speaker.
    std::string speaker;
    Shaping shaping;
    io::Path file;
};

struct Exported {
    io::Path file;
    /// What each channel holds, such as "FL to left ear".
    std::vector<std::string> channels;
    dsp::Hertz rate;
    dsp::Seconds duration;
    dsp::Decibels gain;
    std::vector<dsp::Warning> warnings;
};

/// Writes filters for a convolver, atomically. The stored responses are never changed.
Exported export_filters(const io::ResponseSet& set, const ExportRequest& request);

}  // namespace pinna::workflow
