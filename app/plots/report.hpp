// The HTML report.
#pragma once

#include <memory>

#include "app/plots/save.hpp"
#include "app/workflow/monitor.hpp"

namespace pinna::plots {

/// Writes one HTML page that needs no other file and runs no script: the verdict, the notes, and each response's tables
/// and plots. Of more than 16 responses, the first 16 have plots.
void write_report(const io::Path& file, const std::shared_ptr<const io::ResponseSet>& set,
                  const workflow::Monitor& monitor = {}, const OnQtThread& on_qt_thread = already_on_qt_thread);

}  // namespace pinna::plots
