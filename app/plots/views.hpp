#pragma once

#include "app/plots/chart.hpp"
#include "dsp/core/signal.hpp"

namespace pinna::plots {

/// The waveform, with the first arrival at 0 ms.
Chart impulse_chart(const dsp::Signal& ears);

/// The magnitude, with power smoothed over 1 / `octave_fraction` of an octave.
Chart spectrum_chart(const dsp::Signal& ears, int octave_fraction);

/// The decay curves, each with the line of the best decay time that its range allows.
Chart decay_chart(const dsp::Signal& ears);

}  // namespace pinna::plots
