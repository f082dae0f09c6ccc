// Saving a measurement's notes.
#pragma once

#include <string>

#include "app/io/files.hpp"

namespace pinna::workflow {

/// Replaces a measurement's notes atomically, and changes nothing else.
void save_notes(const io::Path& measurement, const std::string& notes);

}  // namespace pinna::workflow
