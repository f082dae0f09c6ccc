// Measuring the simulated room, and comparing the result with the truth.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/workflow/exporting/export.hpp"
#include "app/workflow/measuring/record.hpp"

namespace pinna::workflow {

/// A figure of the simulated room, as it is known to be and as the measurement found it.
struct Comparison {
    /// Such as "FL left"; empty for the whole measurement.
    std::string where;
    /// Its key in JSON, which ends in the unit.
    std::string key;
    std::string label;
    double known = 0;
    std::optional<double> measured;
};

struct Demo {
    Measured measured;
    std::vector<Comparison> comparisons;
    Exported exported;
};

/// An io::unused_folder() under ./measurements where that exists, and otherwise in the current folder.
io::Path unused_measurement_folder(const std::string& stem);

/// Measures a stereo pair in the simulated room through record(), and exports it as true stereo into the folder.
Demo run_demo(const io::Path& folder, const dsp::SweepSettings& settings = {}, const Monitor& monitor = {});

}  // namespace pinna::workflow
