#pragma once

#include "app/cli/console.hpp"
#include "app/workflow/process.hpp"

namespace pinna::cli {

/// The result of `record` and of `deconvolve`.
void print_measured(const workflow::Measured& measured, Console& console);

}  // namespace pinna::cli
