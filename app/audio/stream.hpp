// What all PortAudio streams share: opening, watching and closing without a hang.
#pragma once

#include <atomic>
#include <chrono>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include <portaudio.h>

#include "app/audio/session.hpp"
#include "dsp/core/errors.hpp"

namespace pinna::audio {

/// One PortAudio stream. All but ended() and names() are for the audio thread.
class Stream {
public:
    Stream() = default;
    virtual ~Stream() = default;
    Stream(const Stream&) = delete;
    Stream& operator=(const Stream&) = delete;

    void open();
    void start();
    /// Drops any output that is still queued. Does nothing if the stream is not open.
    void close();

    /// Whether the stream has ended by itself.
    [[nodiscard]] bool ended() const { return ended_; }
    /// The devices in quotes, for a message.
    [[nodiscard]] virtual std::string names() const = 0;

protected:
    /// Chooses among the devices, and calls connect().
    virtual void open_on(const std::vector<Device>& devices) = 0;
    /// The callback. It may neither allocate nor lock.
    virtual void exchange(const float* input, float* output, int frames, PaStreamCallbackFlags flags) noexcept = 0;

    /// Returns what was granted. A `block` of 0 leaves the frames of each call to PortAudio.
    const PaStreamInfo& connect(const PaStreamParameters* input, const PaStreamParameters* output, dsp::Hertz rate,
                                int block);

private:
    [[nodiscard]] dsp::Error unusable(PaError failure) const;

    std::optional<Session> session_;
    PaStream* stream_ = nullptr;
    std::atomic<bool> closing_ = false;
    std::atomic<bool> ended_ = false;
};

/// Floats, on at least two channels where there are two: sound servers spread one channel over both.
PaStreamParameters stream_parameters(int device, int needed, int available, dsp::Seconds buffer);

/// A stream as other threads use it. No call hangs: a device that stops answering gives an error that names it.
class OpenStream {
public:
    explicit OpenStream(std::shared_ptr<Stream> stream);
    ~OpenStream() { close(); }
    OpenStream(const OpenStream&) = delete;
    OpenStream& operator=(const OpenStream&) = delete;

    void start();
    void close();

    /// Call it often, with how far the stream has got. Throws `device-lost` if it has ended or stalled. On a busy
    /// machine a stream may end as it starts, and then it is opened once more.
    void watch(dsp::Seconds position, const char* advice);

private:
    void run(const std::function<void(Stream&)>& step);

    std::shared_ptr<Stream> stream_;
    dsp::Seconds position_;
    std::chrono::steady_clock::time_point last_moved_;
    bool reopened_ = false;
};

}  // namespace pinna::audio
