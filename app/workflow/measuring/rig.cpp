#include "app/workflow/measuring/rig.hpp"

#include <fmt/core.h>

#include "app/audio/portaudio_card.hpp"
#include "app/audio/simulated_card.hpp"
#include "dsp/measure/levels/chain_check.hpp"
#include "dsp/measure/levels/latency_watch.hpp"

namespace pinna::workflow {

audio::CardOpener Rig::card(const std::vector<io::Speaker>& speakers, io::Subject subject) const {
    if (!simulated) return audio::portaudio_card(input, output);
    std::vector<dsp::Direction> directions;
    for (const io::Speaker& speaker : speakers) directions.push_back(speaker.direction);
    return audio::simulated_card({.headphones = subject != io::Subject::speakers, .speed = 3, .tap = tap}, directions);
}

void watch_microphones(const audio::CardOpener& open_card, const std::vector<int>& inputs, dsp::Hertz rate,
                       const Monitor& monitor) {
    dsp::MicrophoneWatch watch(rate, dsp::length(inputs));
    open_card(dsp::silent_playlist(rate), inputs)->play_and_record([&](std::span<const float> block) {
        watch.feed(block);
        monitor.report({"Listening", 0, watch.readings()});
        return true;
    });
}

dsp::LevelAdvice find_level(const audio::CardOpener& open_card, const std::vector<int>& inputs, int output,
                            dsp::Hertz rate, const Monitor& monitor) {
    // A card falls silent before the end of its playlist only if its sink throws.
    struct LoudEnough {};
    dsp::LevelTest test(rate, output, dsp::length(inputs));
    dsp::LevelMeter meter(rate, dsp::length(inputs));
    try {
        open_card(test.playlist(), inputs)->play_and_record([&](std::span<const float> block) {
            meter.feed(block);
            monitor.report({fmt::format("Playing at {:.0f} dBFS", test.level().value), 0, meter.readings()});
            if (!test.feed(block)) throw LoudEnough();
            return true;
        });
    } catch (const LoudEnough&) {
        return test.advice();
    }
    return test.advice();
}

std::vector<dsp::Warning> try_chain(const audio::CardOpener& open_card, const RecordRequest& request,
                                    const Monitor& monitor) {
    const dsp::SweepSettings& settings = request.sweeps.settings;
    const dsp::Playlist trial = dsp::trial_playlist(settings.rate, request.sweeps.outputs.front(), settings.level);
    const int channels = dsp::length(request.inputs);
    std::vector<dsp::Samples> capture(channels);
    dsp::LevelMeter meter(settings.rate, channels);
    dsp::LatencyWatch latency(trial, channels);
    open_card(trial, request.inputs)->play_and_record([&](std::span<const float> block) {
        for (int i = 0; i < dsp::length(block); ++i) capture[i % channels].push_back(block[i]);
        meter.feed(block);
        latency.feed(block);
        const int captured = dsp::length(capture.front());
        monitor.report({"Trying that level: keep quiet", 1.0 * captured / trial.schedule.frames, meter.readings()});
        return captured < trial.schedule.frames || captured < trial.schedule.frames + latency.frames();
    });
    return dsp::check_chain({settings.rate, std::move(capture)}, trial, request.subject != io::Subject::speakers);
}

}  // namespace pinna::workflow
