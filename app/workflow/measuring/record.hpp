// Measuring live.
#pragma once

#include "app/audio/sound_card.hpp"
#include "app/workflow/measuring/process.hpp"
#include "app/workflow/measuring/sweep.hpp"

namespace pinna::workflow {

struct RecordRequest {
    SweepRequest sweeps;
    /// Whether to record at the rate of the measurement that is appended to, and not at the one in `sweeps`.
    bool follow_existing_rate = true;
    /// The left and the right ear, or one microphone, counted from 0.
    std::vector<int> inputs{0, 1};
    io::Path folder;
    bool append = false;
    /// An input that is wired to an output.
    std::optional<int> loopback = std::nullopt;
    std::vector<io::Path> calibration = {};
    /// For headphones, the speakers are headphone_drivers().
    io::Subject subject = io::Subject::speakers;
};

/// In an error's message, the command that recovers a capture follows this.
inline constexpr const char* recovery_heading = "\nTo use what it holds: ";

/// Plays and records all speakers and takes in one stream, then makes a measurement of it.
///
/// The capture goes to recordings/ as it arrives. It stays there if the work is cancelled or fails, and the error
/// then says where it is, and how to use it if it holds enough.
Measured record(const RecordRequest& request, const audio::CardOpener& open_card, const Monitor& monitor = {});

}  // namespace pinna::workflow
