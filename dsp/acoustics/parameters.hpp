#pragma once

#include <optional>
#include <string>

#include "dsp/acoustics/decay.hpp"

namespace pinna::dsp {

/// A number, or the reason why it is withheld.
struct Figure {
    std::optional<double> value;
    std::string reason;
};

/// The parameters of ISO 3382-1 for one channel. Decay times are extrapolated to 60 dB.
struct RoomParameters {
    Figure edt_s;           ///< From 0 to -10 dB.
    Figure t20_s;           ///< From -5 to -25 dB.
    Figure t30_s;           ///< From -5 to -35 dB.
    Figure c50_db;          ///< Energy before 50 ms over energy after.
    Figure c80_db;          ///< The same at 80 ms.
    Figure d50;             ///< Energy before 50 ms over all energy.
    Figure decay_range_db;  ///< How far the decay curve falls before it meets the noise.
};

RoomParameters room_parameters(const DecayCurve& decay);

struct ChannelAnalysis {
    RoomParameters broadband;
    /// The greatest sample over the RMS of the noise. Absent for a response without any noise or tail.
    std::optional<Decibels> peak_to_noise;
};

/// Time zero is the channel's own onset, so silence in front does not matter.
ChannelAnalysis analyze_channel(SampleView response, Hertz rate);

}  // namespace pinna::dsp
