#include "app/audio/simulated_card.hpp"

#include <algorithm>
#include <chrono>
#include <random>
#include <thread>

#include "dsp/convolve/convolve.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/resample.hpp"

namespace pinna::audio {
namespace {

class SimulatedCard final : public SoundCard {
public:
    SimulatedCard(Simulation simulation, std::vector<dsp::Direction> speakers, dsp::Playlist playlist,
                  std::vector<int> inputs)
        : simulation_(std::move(simulation)),
          speakers_(std::move(speakers)),
          playlist_(std::move(playlist)),
          inputs_(std::move(inputs)) {
        dsp::require(speakers_.size() == playlist_.schedule.outputs.size(), "each simulated speaker needs a direction");
        dsp::require(*std::ranges::max_element(inputs_) < 2, "the simulated room has inputs 1 and 2 only");
    }

    [[nodiscard]] io::RecordingDevices devices() const override {
        return {"simulated room", "simulated room", "simulation", inputs_, playlist_.schedule.outputs};
    }
    [[nodiscard]] bool simulated() const override { return true; }

    std::vector<dsp::Seconds> play_and_record(const CaptureSink& sink) override {
        const dsp::Signal heard = sound_at_ears(sink).select(inputs_).map(
            [&](dsp::SampleView ear) { return dsp::resample(ear, 1 + simulation_.drift_ppm / 1e6); });
        std::mt19937 random(simulation_.room.seed);
        std::normal_distribution<double> noise(0, dsp::amplitude_of(simulation_.noise));
        const int block = heard.frames_in(dsp::milliseconds(100));
        const auto start = std::chrono::steady_clock::now();
        for (int first = 0, blocks = 1;; first = std::min(first + block, heard.frames()), ++blocks) {
            std::vector<float> captured = dsp::interleave(heard.slice(first, block));
            const int tapped = simulation_.tap ? simulation_.tap->exchange(-1) : -1;
            for (int i = 0; i < dsp::length(captured); ++i) {
                const double tap =
                    inputs_[i % inputs_.size()] == tapped ? 0.3 * std::exp(-i / 400.0) * std::sin(i / 40.0) : 0;
                captured[i] = static_cast<float>(std::clamp(captured[i] + tap + noise(random), -1.0, 1.0));
            }
            std::this_thread::sleep_until(start + std::chrono::duration<double>(0.1 * blocks / simulation_.speed));
            if (!sink(captured) && first + block >= playlist_.schedule.frames) break;
        }
        return {};
    }

private:
    [[nodiscard]] dsp::Signal sound_at_ears(const CaptureSink& sink) const {
        const dsp::Schedule& schedule = playlist_.schedule;
        const int latency = dsp::frames_in(simulation_.latency, playlist_.rate);
        const auto chirping = std::ranges::find(schedule.outputs, schedule.chirp_output) - schedule.outputs.begin();
        dsp::Signal ears(playlist_.rate, 2, schedule.frames + latency + dsp::frames_in({1}, playlist_.rate));
        for (int speaker = 0; speaker < dsp::length(speakers_); ++speaker) {
            sink({});
            const dsp::Direction direction = speakers_[speaker];
            const dsp::Signal response =
                simulation_.headphones ? dsp::simulate_headphone(direction.azimuth_deg > 0 ? 0 : 1, playlist_.rate)
                                       : dsp::simulate_response(simulation_.room, direction, playlist_.rate);
            const dsp::Signal pass = dsp::convolve(playlist_.sweep, response);
            for (int take = 0; take < schedule.takes; ++take) {
                ears.add(pass, latency + schedule.pass_start(speaker * schedule.takes + take));
            }
            const dsp::Signal witness = dsp::convolve(playlist_.witness, response);
            ears.add(witness, latency + schedule.witness_before(speaker));
            ears.add(witness, latency + schedule.witness_after(speaker));
            if (speaker != chirping) continue;
            const dsp::Signal chirp = dsp::convolve(playlist_.chirp, response);
            ears.add(chirp, latency + schedule.first_chirp);
            ears.add(chirp, latency + schedule.last_chirp);
        }
        return ears;
    }

    Simulation simulation_;
    std::vector<dsp::Direction> speakers_;
    dsp::Playlist playlist_;
    std::vector<int> inputs_;
};

}  // namespace

CardOpener simulated_card(Simulation simulation, std::vector<dsp::Direction> speakers) {
    return [simulation = std::move(simulation), speakers = std::move(speakers)](const dsp::Playlist& playlist,
                                                                                const std::vector<int>& inputs) {
        return std::make_unique<SimulatedCard>(simulation, speakers, playlist, inputs);
    };
}

}  // namespace pinna::audio
