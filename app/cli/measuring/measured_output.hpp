// What is printed after measuring.
#pragma once

#include "app/cli/output/console.hpp"
#include "app/workflow/measuring/process.hpp"

namespace pinna::cli {

/// The result of any command that makes a measurement or adds to one.
void print_measured(const workflow::Measured& measured, Console& console);

}  // namespace pinna::cli
