// The command that is printed for a capture whose run was cut short.
#pragma once

#include <string>

#include "app/workflow/measuring/deconvolve.hpp"

namespace pinna::cli {

/// To paste into a shell.
std::string recovery_command(const workflow::DeconvolveRequest& request);

}  // namespace pinna::cli
