#include "app/audio/stream.hpp"

#include <algorithm>
#include <thread>
#include <tuple>
#include <utility>

#include <fmt/core.h>

#include "app/audio/audio_thread.hpp"

namespace pinna::audio {
namespace {

/// A lost device may end the stream, or just stop delivering.
constexpr std::chrono::seconds longest_stall{4};
constexpr std::chrono::seconds closing_deadline{2};
/// A device that works asks for its next buffer sooner than this.
constexpr std::chrono::milliseconds longest_buffer_gap{200};
/// A playlist is still silent by then.
constexpr dsp::Seconds latest_restart{0.25};

}  // namespace

void Stream::open() {
    ended_ = false;
    closing_ = false;
    open_on(session_.emplace().devices());
}

const PaStreamInfo& Stream::connect(const PaStreamParameters* input, const PaStreamParameters* output, dsp::Hertz rate,
                                    int block) {
    const auto on_buffer = [](const void* in, void* out, unsigned long frames, const PaStreamCallbackTimeInfo*,
                              PaStreamCallbackFlags flags, void* self) -> int {
        Stream& stream = *static_cast<Stream*>(self);
        stream.exchange(static_cast<const float*>(in), static_cast<float*>(out), static_cast<int>(frames), flags);
        return stream.closing_ ? paAbort : paContinue;
    };
    const PaError failure = Pa_OpenStream(&stream_, input, output, rate.value, block, paDitherOff, on_buffer, this);
    if (failure != paNoError) {
        stream_ = nullptr;
        throw unusable(failure);
    }
    const PaError refused =
        Pa_SetStreamFinishedCallback(stream_, [](void* self) { static_cast<Stream*>(self)->ended_ = true; });
    const PaStreamInfo* granted = Pa_GetStreamInfo(stream_);
    if (refused != paNoError || granted == nullptr) throw unusable(refused != paNoError ? refused : paBadStreamPtr);
    return *granted;
}

void Stream::start() {
    if (const PaError failure = Pa_StartStream(stream_); failure != paNoError) throw unusable(failure);
}

void Stream::close() {
    if (stream_ != nullptr) {
        // The callback ends the stream if it can. Otherwise PortAudio cancels its thread in the middle of a system
        // call.
        closing_ = true;
        const auto deadline = std::chrono::steady_clock::now() + longest_buffer_gap;
        while (Pa_IsStreamActive(stream_) == 1 && !ended_ && std::chrono::steady_clock::now() < deadline) {
            std::this_thread::sleep_for(std::chrono::milliseconds(1));
        }
        Pa_CloseStream(stream_);
    }
    stream_ = nullptr;
    session_.reset();
}

dsp::Error Stream::unusable(PaError failure) const {
    return {dsp::Code::device_failed,
            fmt::format("{} cannot be used: {}.", names(), describe_error(failure)),
            {dsp::Remedy::free_device}};
}

PaStreamParameters stream_parameters(int device, int needed, int available, dsp::Seconds buffer) {
    return {.device = device,
            .channelCount = std::max(needed, std::min(2, available)),
            .sampleFormat = paFloat32,
            .suggestedLatency = buffer.value,
            .hostApiSpecificStreamInfo = nullptr};
}

OpenStream::OpenStream(std::shared_ptr<Stream> stream) : stream_(std::move(stream)) {
    try {
        run(&Stream::open);
    } catch (...) {
        close();
        throw;
    }
}

void OpenStream::start() {
    run(&Stream::start);
    last_moved_ = std::chrono::steady_clock::now();
}

void OpenStream::close() {
    // If closing hangs, the task keeps the stream alive for the callback.
    if (stream_) {
        std::ignore = run_on_audio_thread([stream = std::move(stream_)] { stream->close(); }, closing_deadline);
    }
}

void OpenStream::watch(dsp::Seconds position, const char* advice) {
    const auto now = std::chrono::steady_clock::now();
    if (std::exchange(position_, position) != position) last_moved_ = now;
    if (!stream_->ended() && now - last_moved_ < longest_stall) return;
    if (stream_->ended() && position < latest_restart && !std::exchange(reopened_, true)) {
        run([](Stream& stream) {
            stream.close();
            stream.open();
        });
        start();
        return;
    }
    throw dsp::Error(dsp::Code::device_lost,
                     fmt::format("{} stopped after {:.1f} s. Check its cable and the sound server, and {}.",
                                 stream_->names(), position.value, advice));
}

void OpenStream::run(const std::function<void(Stream&)>& step) {
    const std::string names = stream_->names();
    if (run_on_audio_thread([stream = stream_, step] { step(*stream); }, opening_deadline)) return;
    throw dsp::Error(dsp::Code::device_unresponsive,
                     fmt::format("{} does not answer. Reconnect it or restart the sound system.", names));
}

}  // namespace pinna::audio
