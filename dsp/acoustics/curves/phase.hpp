// Phase and group delay.
#pragma once

#include "dsp/core/series.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// One value for each frequency asked for. Phases are unwrapped from 0 Hz, and the frame `origin` is no delay.
struct PhaseCurves {
    Samples phase_deg;
    /// What the magnitude alone implies, and so what an equaliser can undo.
    Samples minimum_phase_deg;
    /// The rest: an all-pass.
    Samples excess_phase_deg;
    /// Averaged over the smoothing band with the power as the weight, so that notches leave no spikes. It is when the
    /// energy at that frequency arrives.
    Samples group_delay_ms;
};

/// The phase of a whole room winds too fast to read, so window the response first.
PhaseCurves phase_curves(SampleView response, Hertz rate, int origin, SampleView frequencies_hz, double octaves);

}  // namespace pinna::dsp
