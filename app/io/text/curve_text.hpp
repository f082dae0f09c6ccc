// Reading calibration and equaliser curves from text.
#pragma once

#include <string_view>

#include "app/io/files.hpp"
#include "dsp/core/gain_curve.hpp"

namespace pinna::io {

/// Rows of frequency in Hz and level in dB, rising or falling; further columns are ignored, as is a row at 0 Hz.
/// A heading that names the frequency column, or its unit as kHz, is followed.
dsp::GainCurve parse_curve(std::string_view text);

dsp::GainCurve read_curve(const Path& path);

/// The same for a gain to apply. Of AutoEq's table it takes the column "equalization", and it also reads Equalizer
/// APO's line "GraphicEQ: 20 -1.5; 25 -1; ...".
dsp::GainCurve parse_equaliser(std::string_view text);
dsp::GainCurve read_equaliser(const Path& path);

}  // namespace pinna::io
