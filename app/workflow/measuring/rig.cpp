#include "app/workflow/measuring/rig.hpp"

#include <fmt/core.h>

#include "app/audio/portaudio_card.hpp"
#include "app/audio/simulated_card.hpp"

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

}  // namespace pinna::workflow
