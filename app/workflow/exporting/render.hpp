// Writing music as it sounds through a measurement.
#pragma once

#include <string>
#include <vector>

#include "app/io/sound/sound_writer.hpp"
#include "app/workflow/exporting/filters.hpp"

namespace pinna::workflow {

struct RenderRequest {
    io::Path music;
    io::Path file;
    Shaping shaping = {};
    /// If not empty, the one speaker that plays all channels.
    std::string speaker = {};
    io::Encoding encoding = {};
};

struct Rendered {
    dsp::Hertz rate;
    dsp::Seconds duration;
    /// Re full scale.
    dsp::Decibels peak;
    std::vector<std::string> speakers;
    ShapingReport report;
};

/// Streams music through the filters that an export at the music's rate would hold, into two channels for headphones,
/// with the whole tail. Memory does not grow with the music's length, and the file appears whole or not at all.
Rendered render(const io::ResponseSet& set, const RenderRequest& request, const Monitor& monitor = {});

}  // namespace pinna::workflow
