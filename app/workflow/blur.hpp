// Giving a picture file a lens blur.
#pragma once

#include <vector>

#include "app/io/files.hpp"
#include "app/workflow/monitor.hpp"
#include "dsp/kernel/lens_blur.hpp"

namespace pinna::workflow {

struct BlurRequest {
    io::Path input;
    io::Path output;
    /// In pixels, to the edge of the disc's flat part.
    double radius = 0;
    int components = 6;
    dsp::Transfer transfer = dsp::Transfer::srgb;
};

struct Blurred {
    int width = 0;
    int height = 0;
    int bits = 0;
    std::vector<dsp::Warning> warnings;
};

Blurred blur(const BlurRequest& request, const Monitor& monitor = {});

}  // namespace pinna::workflow
