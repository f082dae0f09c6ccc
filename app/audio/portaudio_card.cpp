#include "app/audio/portaudio_card.hpp"

#include <chrono>
#include <thread>

#include "app/audio/duplex_stream.hpp"

namespace pinna::audio {
namespace {

class PortAudioCard final : public SoundCard {
public:
    PortAudioCard(const dsp::Playlist& playlist, const io::RecordingDevices& wanted)
        : stream_(std::make_shared<DuplexStream>(playlist, wanted)), open_(stream_) {}

    [[nodiscard]] io::RecordingDevices devices() const override { return stream_->devices(); }
    [[nodiscard]] bool simulated() const override { return false; }

    std::vector<dsp::Seconds> play_and_record(const CaptureSink& sink) override {
        try {
            open_.start();
            drain_into(sink);
        } catch (...) {
            stream_->silence();
            open_.close();
            throw;
        }
        open_.close();
        return stream_->losses();
    }

private:
    void drain_into(const CaptureSink& sink) {
        const dsp::Hertz rate = stream_->playlist().rate;
        const int wanted = stream_->playlist().schedule.frames + dsp::frames_in(stream_->latency(), rate);
        const int ears = dsp::length(stream_->devices().inputs);
        for (int captured = 0;; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
            const std::vector<float> block = stream_->take_captured();
            const bool wants_more = sink(block);
            captured += dsp::length(block) / ears;
            if (captured >= wanted && !wants_more) return;
            if (block.empty()) open_.watch(dsp::duration_of(captured, rate), "measure again");
        }
    }

    std::shared_ptr<DuplexStream> stream_;
    OpenStream open_;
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
