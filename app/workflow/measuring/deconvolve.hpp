// Making a measurement from a recording made elsewhere.
#pragma once

#include "app/workflow/measuring/process.hpp"

namespace pinna::workflow {

struct DeconvolveRequest {
    RecordingSource source;
    io::Path folder;
    bool append = false;
};

/// Turns a recording made elsewhere into a measurement. If that fails, nothing is left behind or changed.
Measured deconvolve(const DeconvolveRequest& request, const Monitor& monitor = {});

}  // namespace pinna::workflow
