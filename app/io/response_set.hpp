#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/io/files.hpp"
#include "app/io/speaker.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::io {

struct Response {
    /// Absent for a mono or stereo file that does not say.
    std::optional<Speaker> speaker;
    /// Left and right ear, or one microphone.
    dsp::Signal ears;
    /// Responses with the same number lie on one time axis.
    int timing_group = 0;

    [[nodiscard]] std::string name() const { return speaker ? speaker->name : ""; }
};

/// "left", "right", or "mono" for a single microphone.
const char* ear_name(int channel, int channels);

/// The responses of a measurement or of an impulse-response file: at least one, all at one rate.
struct ResponseSet {
    Path source;
    std::vector<Response> responses;
    bool simulated = false;
    std::vector<dsp::Warning> warnings;

    [[nodiscard]] dsp::Hertz rate() const { return responses.front().ears.rate(); }
};

/// Reads a measurement's folder or its measurement.json, a sound file, or REW's text export. A file's channels are
/// consecutive ear pairs of `speakers` if those are given; otherwise their number decides: 1 mono, 2 two ears, 4 true
/// stereo, 14 HeSuVi, 16 Impulcifer. Silent speakers in a file are left out.
ResponseSet read_responses(const Path& path, const std::vector<Speaker>& speakers = {});

}  // namespace pinna::io
