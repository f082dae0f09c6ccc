#include "tests/support/rooms.hpp"

#include <nlohmann/json.hpp>

#include "app/io/sound/sound_writer.hpp"
#include "tests/support/process.hpp"

namespace pinna::test {

io::ResponseSet speakers_in_memory(const std::string& speakers) {
    Random random(1);
    io::ResponseSet set;
    set.source = "in memory";
    for (const io::Speaker& speaker : io::parse_speakers(speakers)) {
        const double leftward = std::sin(speaker.direction.azimuth_deg * dsp::pi / 180);
        dsp::Signal ears(usual_rate, {decaying_noise(random, 0.05, 0.06), decaying_noise(random, 0.05, 0.06)});
        ears.scale(0.002);
        ears = ears.slice(-150, ears.frames() + 150);
        for (const int ear : {0, 1}) {
            const double nearness = ear == 0 ? leftward : -leftward;
            ears[ear][100 + std::lround(std::max(0.0, -24 * nearness))] = 0.25 + 0.125 * nearness;
            for (double& tap : ears[ear]) tap = static_cast<float>(tap);
        }
        set.responses.push_back({speaker, ears});
    }
    return set;
}

dsp::Signal ear_pairs_of(const io::ResponseSet& set) {
    std::vector<dsp::Signal> pairs;
    for (const io::Response& response : set.responses) pairs.push_back(response.ears);
    return dsp::stack(pairs);
}

io::ResponseSet import_speakers(const std::string& speakers, const std::string& folder) {
    io::ResponseSet set = speakers_in_memory(speakers);
    io::write_sound("pairs.wav", ear_pairs_of(set));
    pinna_json("import pairs.wav", {"--speakers", speakers, "-o", folder});
    return set;
}

}  // namespace pinna::test
