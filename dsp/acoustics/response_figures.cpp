#include "dsp/acoustics/response_figures.hpp"

#include <algorithm>

#include "dsp/acoustics/decay/speech.hpp"
#include "dsp/acoustics/extent.hpp"
#include "dsp/acoustics/maps/maps.hpp"
#include "dsp/acoustics/maps/trust.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/core/parallel.hpp"

namespace pinna::dsp {
namespace {

constexpr Seconds shortest_for_trust = milliseconds(100);

EarFigures ear_figures(SampleView response, Hertz rate, std::span<const Band> bands) {
    const DecayCurve decay(response, rate);
    EarFigures figures;
    figures.peak_to_noise = peak_to_noise(decay);
    figures.sti = speech_transmission_index(response, rate, decay);
    figures.broadband = room_parameters(decay);
    figures.bands = room_parameters(BandDecays(response, bands), bands);
    figures.usable_lengths.resize(bands.size());
    return figures;
}

void add_trust(const Signal& ears, const TimeFrequency& cells, std::span<const Band> bands, ResponseFigures& figures) {
    std::vector<UsableRegion> regions(ears.channels());
    parallel_for(ears.channels(), [&](int index) {
        const UsableRegion& region = regions[index] = TrustMap(cells, index).usable_region();
        EarFigures& ear = figures.ears[index];
        for (int i = 0; i < length(bands); ++i) ear.usable_lengths[i] = region.length_in(bands[i].edges_hz);
        ear.usable_band_hz = region.bandwidth_hz();
        if (!ear.usable_band_hz || ear.usable_band_hz->low >= highest_audible.value) return;
        const int end = first_arrival(ears) + ears.frames_in({peak(region.lengths_s)});
        ear.flat_share =
            guaranteed_flat_share(overlap(ears[index], 0, end + cells.cell_frames), ears.rate(),
                                  {ear.usable_band_hz->low, std::min(ear.usable_band_hz->high, highest_audible.value)});
    });
    if (ears.channels() == 2) {
        figures.diffuse_share = guaranteed_diffuse_share(interaural_coherence(cells), regions[0], regions[1]);
    }
}

}  // namespace

ResponseFigures analyze_response(const Signal& ears, BandWidth width, const KeptCells& kept_cells) {
    require(peak(ears) > 0 && ears.channels() <= 2, "a response must have one or two channels, and hold sound");
    const std::vector<Band> bands = make_bands(width, ears.rate());
    require(!bands.empty(), "the rate is too low for any band");
    ResponseFigures figures;
    for (const Band& band : bands) figures.nominal_frequencies.push_back(band.nominal);
    figures.ears.resize(ears.channels());
    parallel_for(ears.channels() + 1, [&](int task) {
        if (task > 0) {
            figures.ears[task - 1] = ear_figures(ears[task - 1], ears.rate(), bands);
        } else {
            figures.interaural = analyze_interaural(ears, bands);
            figures.reflections = early_reflections(ears);
        }
    });
    if (natural_end(ears) - first_arrival(ears) < ears.frames_in(shortest_for_trust)) return figures;
    if (kept_cells) {
        add_trust(ears, kept_cells(), bands, figures);
    } else {
        add_trust(ears, TimeFrequency(ears), bands, figures);
    }
    return figures;
}

}  // namespace pinna::dsp
