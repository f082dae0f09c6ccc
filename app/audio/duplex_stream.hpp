#pragma once

#include <atomic>
#include <optional>
#include <string>
#include <vector>

#include <portaudio.h>

#include "app/audio/ring_buffer.hpp"
#include "app/audio/session.hpp"
#include "app/io/manifest.hpp"
#include "dsp/measure/playlist.hpp"

namespace pinna::audio {

/// One full-duplex PortAudio stream that plays a playlist and queues what the chosen inputs hear.
class DuplexStream {
public:
    /// `wanted` holds the names as the user gave them, and the inputs.
    DuplexStream(dsp::Playlist playlist, io::RecordingDevices wanted);

    // For the audio thread.
    void open();
    void start();
    /// Drops any output that is still queued. Does nothing if the stream is not open.
    void close();

    // For the caller's thread, once open() has returned.
    [[nodiscard]] const io::RecordingDevices& devices() const { return devices_; }
    [[nodiscard]] const dsp::Playlist& playlist() const { return playlist_; }
    /// From a frame being played to its being captured, as far as the devices know.
    [[nodiscard]] dsp::Seconds latency() const { return latency_; }
    std::vector<float> take_captured() { return captured_.pop_all(); }
    void silence() { silenced_ = true; }
    /// Whether the stream has ended by itself.
    [[nodiscard]] bool ended() const { return ended_; }
    /// The first frame at which samples were lost while it mattered.
    [[nodiscard]] std::optional<int> first_dropout() const;

private:
    static int on_buffer(const void* input, void* output, unsigned long frames, const PaStreamCallbackTimeInfo* time,
                         PaStreamCallbackFlags flags, void* self);
    void exchange(const float* input, float* output, int frames, PaStreamCallbackFlags flags) noexcept;

    dsp::Playlist playlist_;
    io::RecordingDevices devices_;
    RingBuffer captured_;
    std::optional<Session> session_;
    PaStream* stream_ = nullptr;
    int input_channels_ = 0;
    int output_channels_ = 0;
    dsp::Seconds latency_;
    /// The callback's own.
    int position_ = 0;
    std::atomic<int> first_dropout_ = -1;
    std::atomic<bool> silenced_ = false;
    std::atomic<bool> ended_ = false;
};

/// The devices by name, for a message.
std::string quoted(const io::RecordingDevices& devices);

}  // namespace pinna::audio
