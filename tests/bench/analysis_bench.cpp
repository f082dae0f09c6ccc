// Pinna's side of analysis_bench.py: analysis_bench FILE, where the file holds two channels of doubles at 48 kHz, one
// after the other. Prints the median ms of the band analysis on one thread, those of the whole of `analyze` on all
// cores, and each band's T30.
#include <filesystem>
#include <fstream>

#include <fmt/format.h>

#include "dsp/acoustics/response_figures.hpp"
#include "tests/bench/timing.hpp"

int main(int argc, char** argv) {
    using namespace pinna::dsp;
    if (argc != 2) return 2;
    Signal ears({48000}, 2, static_cast<int>(std::filesystem::file_size(argv[1]) / 2 / sizeof(double)));
    std::ifstream file(argv[1], std::ios::binary);
    for (const int ear : {0, 1}) {
        file.read(reinterpret_cast<char*>(ears[ear].data()), static_cast<std::streamsize>(ears[ear].size_bytes()));
    }

    Samples t30;
    const auto band_analysis = [&] {
        t30.clear();
        const std::vector<Band> bands = make_bands(BandWidth::third_octave, ears.rate());
        for (const Samples& ear : ears) {
            for (const RoomParameters& band : room_parameters(BandDecays(ear, bands), bands)) {
                t30.push_back(band.t30_s.value.value_or(NAN));
            }
        }
    };
    const Samples ms = pinna::bench::race({band_analysis, [&] { analyze_response(ears, BandWidth::third_octave); }}, 7);
    fmt::print("{} {}\n", fmt::join(ms, " "), fmt::join(t30, " "));
}
