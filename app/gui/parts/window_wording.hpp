// Remedies in the words of the window, with the names of its controls.
#pragma once

#include <QString>

#include "dsp/core/errors.hpp"

namespace pinna::gui {

dsp::Wording window_wording();

/// As a sentence. On the command line an error follows a prefix, and so begins with a small letter.
QString sentence_for(const dsp::Error& error);

}  // namespace pinna::gui
