// The two ways to filter: separably, and by FFT.
#pragma once

#include "dsp/kernel/factors.hpp"

namespace pinna::dsp {

/// One run of a filter, on a map that is not empty.
struct FilterTask {
    const Map& map;
    const Factors& factors;
    Edges edges;
    /// A value within the map's range. Filtering the differences from it makes rounding errors a share of that range,
    /// however far from zero it lies.
    float offset;
    Map& result;
};

/// Rows and then columns, tile by tile, in the widest vectors that the processor has.
void filter_separably(const FilterTask& task);

/// Multiplies the spectrum of the padded map by that of the factors.
void filter_by_fft(const FilterTask& task);

/// The expected processor time of each, in nanoseconds. The constants are fitted to tests/bench; they are not
/// measured at run time, so that the same input always gives the same output.
double separable_cost(const Factors& factors, int width, int height);
double fft_cost(const Factors& factors, int width, int height);

}  // namespace pinna::dsp
