// Progress and level meters on a terminal.
#pragma once

#include <chrono>
#include <string>

#include "app/workflow/monitor.hpp"

namespace pinna::cli {

/// The stage, its progress and any level meters, in fewer than `columns` ASCII characters.
std::string progress_text(const workflow::Progress& progress, int columns);

/// One line on standard error that is drawn over and over. Does nothing unless that is a terminal.
class ProgressLine {
public:
    void show(const workflow::Progress& progress);
    void clear();

private:
    std::chrono::steady_clock::time_point last_drawn_;
    std::string last_stage_;
};

}  // namespace pinna::cli
