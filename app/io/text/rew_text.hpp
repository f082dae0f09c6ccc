// Reading Room EQ Wizard's text export of an impulse response.
#pragma once

#include <string_view>

#include "app/io/files.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::io {

/// Whether a file begins as Room EQ Wizard's text export of an impulse response does.
bool is_rew_impulse_text(const Path& path);

/// One channel. A normalised export gets its level back.
dsp::Signal parse_rew_impulse_text(std::string_view text);

}  // namespace pinna::io
