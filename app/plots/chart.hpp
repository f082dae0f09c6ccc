#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dsp/core/series.hpp"

namespace pinna::plots {

struct Axis {
    std::string label;
    /// The range shown at first.
    double low = 0;
    double high = 1;
    /// Logarithmic, and labelled 20, 50, 100 ... 1k, 2k.
    bool frequency = false;
};

enum class Stroke : std::uint8_t { solid, dashed };

struct Curve {
    /// Empty: not in the legend.
    std::string label;
    /// 0 for the left ear or a single microphone, 1 for the right. It decides the colour.
    int ear = 0;
    Stroke stroke = Stroke::solid;
    /// Rising.
    dsp::Samples x;
    dsp::Samples y;
};

/// What a view shows, apart from how and where it is drawn.
struct Chart {
    std::string title;
    Axis x;
    Axis y;
    std::vector<Curve> curves;
};

}  // namespace pinna::plots
