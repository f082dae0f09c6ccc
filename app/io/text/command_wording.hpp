// Remedies in the words of the command line, with its flags.
#pragma once

#include "dsp/core/remedy.hpp"

namespace pinna::io {

/// measurement.json stores a warning as the command line prints it, and its remedies are read back from these words.
/// So a phrase that a release has stored must not change.
dsp::Wording command_wording();

}  // namespace pinna::io
