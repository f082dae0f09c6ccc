// Making the sweeps for a list of speakers.
#pragma once

#include <vector>

#include "app/io/measurement/excitation_file.hpp"
#include "app/workflow/monitor.hpp"

namespace pinna::workflow {

struct SweepRequest {
    std::vector<io::Speaker> speakers;
    /// One for each speaker, counted from 0. Empty: the nth speaker plays on the nth output.
    std::vector<int> outputs;
    dsp::SweepSettings settings;
};

io::SweepFile make_sweeps(const SweepRequest& request);

/// Writes a file to play from any device, and returns what it holds.
io::SweepFile write_sweeps(const SweepRequest& request, const io::Path& file, const Monitor& monitor = {});

}  // namespace pinna::workflow
