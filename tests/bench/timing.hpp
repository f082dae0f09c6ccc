// Timing a piece of work, for the benchmarks.
#pragma once

#include <chrono>
#include <filesystem>
#include <fstream>
#include <functional>
#include <vector>

#include "dsp/core/signal.hpp"

namespace pinna::bench {

/// A file that holds channels of doubles at 48 kHz, one after the other.
inline dsp::Signal read_doubles(const char* path, int channels) {
    dsp::Signal signal({48000}, channels,
                       static_cast<int>(std::filesystem::file_size(path) / channels / sizeof(double)));
    std::ifstream file(path, std::ios::binary);
    for (int channel = 0; channel < channels; ++channel) {
        file.read(reinterpret_cast<char*>(signal[channel].data()),
                  static_cast<std::streamsize>(signal[channel].size_bytes()));
    }
    return signal;
}

/// The median wall time of each contender in ms, after one run to warm up. They take turns, so that a change in the
/// machine's load meets them all alike.
inline dsp::Samples race(const std::vector<std::function<void()>>& contenders, int rounds = 15) {
    std::vector<dsp::Samples> times(contenders.size());
    for (int round = 0; round <= rounds; ++round) {
        for (std::size_t i = 0; i < contenders.size(); ++i) {
            const auto start = std::chrono::steady_clock::now();
            contenders[i]();
            const std::chrono::duration<double, std::milli> taken = std::chrono::steady_clock::now() - start;
            if (round > 0) times[i].push_back(taken.count());
        }
    }
    dsp::Samples medians;
    for (const dsp::Samples& own : times) medians.push_back(dsp::median(own));
    return medians;
}

}  // namespace pinna::bench
