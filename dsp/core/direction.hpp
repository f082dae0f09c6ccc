#pragma once

namespace pinna::dsp {

/// As seen by the listener.
struct Direction {
    /// Positive to the left.
    double azimuth_deg = 0;
    /// Positive upwards.
    double elevation_deg = 0;
    bool operator==(const Direction&) const = default;
};

}  // namespace pinna::dsp
