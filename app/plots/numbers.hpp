// Saving what a chart shows as text.
#pragma once

#include <string>
#include <vector>

#include "app/io/files.hpp"
#include "app/plots/views/views.hpp"

namespace pinna::plots {

/// RFC 4180. Curves stand side by side, after one column for each different x. A map has a row for each cell.
std::string chart_csv(const Chart& chart);

/// Writes each ear's frequency, gain and phase, with that smoothing and window, as the text that Room EQ Wizard
/// imports. That holds one curve, so each gets its label added to `name`. Returns the files.
std::vector<io::Path> write_rew_text(const io::Path& name, const Shown& shown, const ViewSettings& settings);

}  // namespace pinna::plots
