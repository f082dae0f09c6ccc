// Shaping responses into filters.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "app/io/measurement/response_set.hpp"
#include "app/workflow/monitor.hpp"

namespace pinna::workflow {

enum class Tail : std::uint8_t { fade_at_noise, keep, extend };

/// What is done to responses on their way out. The stored ones are never changed.
struct Shaping {
    /// Absent: as loud as can be without clipping. 0 dB leaves the measured level alone.
    std::optional<dsp::Decibels> gain = std::nullopt;
    Tail tail = Tail::fade_at_noise;
    /// Whether to make the headphones flat, if they were measured.
    bool headphone_eq = true;
    /// A text file with a gain to apply, or empty.
    io::Path eq = {};
    /// Whether to take out the level difference between the microphones.
    bool balance = false;
    /// Whether a missing speaker may be its opposite with the ears exchanged.
    bool mirror = false;
    /// Whether a missing speaker may be the nearest one, and a missing centre FL and FR together.
    bool fill = false;
};

/// What shaping did.
struct ShapingReport {
    dsp::Decibels gain;
    /// How many were averaged; 0 without compensation.
    int headphone_seatings = 0;
    /// By how much the left microphone was found to read louder.
    std::optional<dsp::Decibels> imbalance;
    /// Those of the measurement, and those of the shaping.
    std::vector<dsp::Warning> warnings;

    /// Without those of the set that was shaped, which come first.
    [[nodiscard]] std::vector<dsp::Warning> warnings_beyond(const io::ResponseSet& set) const {
        return {warnings.begin() + dsp::length(set.warnings), warnings.end()};
    }
};

struct Filters {
    /// A speaker's name is empty if the file does not give one.
    std::vector<io::Speaker> speakers;
    /// Each speaker's left and right ear.
    dsp::Signal taps;
    ShapingReport report;
};

/// The filters for the speakers of these names, at any rate with the same gain. Every export and everything that is
/// heard comes from here.
Filters make_filters(const io::ResponseSet& set, const std::vector<std::string>& speakers, const Shaping& shaping,
                     dsp::Hertz rate, const Monitor& monitor = {});

}  // namespace pinna::workflow
