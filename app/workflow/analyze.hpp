#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "app/io/response_set.hpp"
#include "dsp/acoustics/parameters.hpp"

namespace pinna::workflow {

/// How a room parameter is named and shown, everywhere.
struct ParameterName {
    dsp::Figure dsp::RoomParameters::* figure;
    const char* key;
    const char* label;
    const char* unit;
    int decimals;
};

inline constexpr std::array parameter_names{
    ParameterName{&dsp::RoomParameters::edt_s, "edt_s", "EDT", "s", 2},
    ParameterName{&dsp::RoomParameters::t20_s, "t20_s", "T20", "s", 2},
    ParameterName{&dsp::RoomParameters::t30_s, "t30_s", "T30", "s", 2},
    ParameterName{&dsp::RoomParameters::c50_db, "c50_db", "C50", "dB", 1},
    ParameterName{&dsp::RoomParameters::c80_db, "c80_db", "C80", "dB", 1},
    ParameterName{&dsp::RoomParameters::d50, "d50", "D50", "", 2},
    ParameterName{&dsp::RoomParameters::decay_range_db, "decay_range_db", "Range", "dB", 0},
};

struct EarAnalysis {
    /// "left", "right", or "mono" for a single microphone.
    std::string name;
    dsp::ChannelAnalysis figures;
};

struct ResponseAnalysis {
    /// Empty if the file does not say.
    std::string speaker;
    std::optional<double> itd_us;
    std::optional<double> ild_db;
    std::vector<EarAnalysis> ears;
};

struct Analysis {
    io::Path source;
    dsp::Hertz rate;
    bool simulated = false;
    std::vector<ResponseAnalysis> responses;
    std::vector<dsp::Warning> warnings;
};

Analysis analyze(const io::ResponseSet& set);

}  // namespace pinna::workflow
