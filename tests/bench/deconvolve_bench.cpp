// Pinna's side of deconvolve_bench.py: deconvolve_bench SWEEP RECORDING, which hold doubles, the recording one channel
// after the other. Prints the median ms on one thread, and where each response peaks.
#include <fmt/format.h>

#include "dsp/measure/deconvolving/deconvolver.hpp"
#include "tests/bench/timing.hpp"

int main(int argc, char** argv) {
    using namespace pinna::dsp;
    if (argc != 3) return 2;
    const Signal sweep = pinna::bench::read_doubles(argv[1], 1);
    const Signal recording = pinna::bench::read_doubles(argv[2], 2);
    const Deconvolver deconvolver(sweep[0], fast_fft_size(recording.frames()));
    const int tail = recording.frames() - sweep.frames();
    Signal responses;
    const auto divide = [&] {
        responses = recording.map([&](SampleView ear) { return deconvolver(ear, tail * 3 / 4, tail); });
    };
    const double ms = pinna::bench::race({divide}).front();
    fmt::print("{} {} {}\n", ms, peak_index(responses[0]), peak_index(responses[1]));
}
