// What measuring needs of a sound card, be it real or simulated.
#pragma once

#include <functional>
#include <memory>
#include <span>
#include <vector>

#include "app/io/measurement/manifest.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/measure/excitation/playlist.hpp"

namespace pinna::audio {

/// Receives what the chosen inputs have captured since the last call, interleaved; that may be nothing. It runs on
/// the caller's thread about every 10 ms. If it throws, the output falls silent at once. Once the playlist has ended,
/// the capture goes on for as long as it returns true.
using CaptureSink = std::function<bool(std::span<const float>)>;

/// Devices that are open and ready to play one playlist while they record.
class SoundCard {
public:
    SoundCard() = default;
    virtual ~SoundCard() = default;
    SoundCard(const SoundCard&) = delete;
    SoundCard& operator=(const SoundCard&) = delete;

    [[nodiscard]] virtual io::RecordingDevices devices() const = 0;
    [[nodiscard]] virtual bool simulated() const = 0;

    /// Returns when the end of the playlist has been captured, with the times at which samples were lost. Call it once.
    virtual std::vector<dsp::Seconds> play_and_record(const CaptureSink& sink) = 0;
};

/// Opens a card for a playlist and a list of inputs counted from 0, or says why it cannot.
using CardOpener = std::function<std::unique_ptr<SoundCard>(const dsp::Playlist&, const std::vector<int>& inputs)>;

}  // namespace pinna::audio
