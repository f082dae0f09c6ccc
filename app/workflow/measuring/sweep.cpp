#include "app/workflow/measuring/sweep.hpp"

#include <algorithm>
#include <numeric>

#include <fmt/core.h>

#include "app/io/measurement/measurement_folder.hpp"

namespace pinna::workflow {

io::SweepFile make_sweeps(const SweepRequest& request) {
    const std::vector<io::Speaker>& speakers = request.speakers;
    dsp::require(!speakers.empty(), "name at least one speaker, such as FL,FR");
    std::vector<int> outputs = request.outputs;
    if (outputs.empty()) {
        outputs.resize(speakers.size());
        std::iota(outputs.begin(), outputs.end(), 0);
    }
    dsp::require(outputs.size() == speakers.size(),
                 fmt::format("{} speaker(s) need as many outputs, and {} are given", speakers.size(), outputs.size()));
    // A subwoofer cannot play the timing chirps.
    const int timing_speaker = speakers.size() > 1 && speakers.front().name == "LFE" ? 1 : 0;
    return {speakers, dsp::make_playlist(request.settings, outputs, timing_speaker)};
}

io::SweepFile write_sweeps(const SweepRequest& request, const io::Path& file, const Monitor& monitor) {
    io::require_safe_output(file);
    io::SweepFile sweeps = make_sweeps(request);
    io::write_sweep_file(file, sweeps, monitor.stage("Writing the sweeps"));
    return sweeps;
}

}  // namespace pinna::workflow
