#include "app/audio/portaudio_card.hpp"

#include <chrono>
#include <thread>
#include <tuple>

#include <fmt/core.h>

#include "app/audio/audio_thread.hpp"
#include "app/audio/duplex_stream.hpp"

namespace pinna::audio {
namespace {

using namespace std::chrono_literals;
using Clock = std::chrono::steady_clock;

constexpr auto poll_interval = 10ms;
/// A lost device may end the stream, or just stop delivering.
constexpr auto longest_stall = 4s;
constexpr auto closing_deadline = 2s;

/// Closes the stream on the audio thread. If that hangs, the task keeps the stream alive for the callback.
class StreamCloser {
public:
    explicit StreamCloser(std::shared_ptr<DuplexStream> stream) : stream_(std::move(stream)) {}
    ~StreamCloser() { close(); }
    StreamCloser(const StreamCloser&) = delete;
    StreamCloser& operator=(const StreamCloser&) = delete;

    void close() {
        if (!stream_) return;
        stream_->silence();
        std::ignore = run_on_audio_thread([stream = std::move(stream_)] { stream->close(); }, closing_deadline);
    }

private:
    std::shared_ptr<DuplexStream> stream_;
};

class PortAudioCard final : public SoundCard {
public:
    PortAudioCard(const dsp::Playlist& playlist, const io::RecordingDevices& wanted)
        : stream_(std::make_shared<DuplexStream>(playlist, wanted)), closer_(stream_) {
        run_or_give_up(&DuplexStream::open, wanted);
    }

    [[nodiscard]] io::RecordingDevices devices() const override { return stream_->devices(); }
    [[nodiscard]] bool simulated() const override { return false; }

    std::vector<dsp::Warning> play_and_record(const CaptureSink& sink) override {
        try {
            run_or_give_up(&DuplexStream::start, devices());
            drain_into(sink);
        } catch (...) {
            closer_.close();
            throw;
        }
        closer_.close();
        const std::optional<int> dropout = stream_->first_dropout();
        if (!dropout) return {};
        return {{"dropout", fmt::format("{} lost samples {:.1f} s into the recording. Close other programs and measure "
                                        "again.",
                                        quoted(devices()), *dropout / stream_->playlist().rate.value)}};
    }

private:
    void run_or_give_up(void (DuplexStream::*step)(), const io::RecordingDevices& names) {
        if (run_on_audio_thread([stream = stream_, step] { (*stream.*step)(); }, opening_deadline)) return;
        throw dsp::Error("device-unresponsive",
                         fmt::format("{} does not answer. Reconnect it or restart the sound system.", quoted(names)));
    }

    void drain_into(const CaptureSink& sink) {
        const dsp::Hertz rate = stream_->playlist().rate;
        const int wanted = stream_->playlist().schedule.frames + dsp::frames_in(stream_->latency(), rate);
        const int ears = dsp::length(stream_->devices().inputs);
        Clock::time_point last_delivery = Clock::now();
        for (int captured = 0;; std::this_thread::sleep_for(poll_interval)) {
            const bool ended = stream_->ended();
            const std::vector<float> block = stream_->take_captured();
            const bool stalled = block.empty() && Clock::now() - last_delivery > longest_stall;
            if (!block.empty()) last_delivery = Clock::now();
            const bool wants_more = sink(block);
            captured += dsp::length(block) / ears;
            if (captured >= wanted && !wants_more) return;
            if (ended || stalled) {
                throw dsp::Error("device-lost", fmt::format("{} stopped after {:.1f} s. Check its cable and the sound "
                                                            "server, and measure again.",
                                                            quoted(devices()), captured / rate.value));
            }
        }
    }

    std::shared_ptr<DuplexStream> stream_;
    StreamCloser closer_;
};

}  // namespace

CardOpener portaudio_card(std::string input, std::string output) {
    return [input = std::move(input), output = std::move(output)](const dsp::Playlist& playlist,
                                                                  const std::vector<int>& inputs) {
        return std::make_unique<PortAudioCard>(
            playlist,
            io::RecordingDevices{.input = input, .output = output, .host_api = {}, .inputs = inputs, .outputs = {}});
    };
}

}  // namespace pinna::audio
