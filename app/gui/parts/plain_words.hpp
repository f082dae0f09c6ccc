// Messages for the window.
#pragma once

#include <QString>
#include <string>

namespace pinna::gui {

/// A message as a sentence for the window, with the names of controls in place of the command line's flags.
QString plain_words(const std::string& message);

}  // namespace pinna::gui
