#include "dsp/measure/repair/takes.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/acoustics/onset.hpp"
#include "dsp/core/errors.hpp"
#include "dsp/core/fades.hpp"
#include "dsp/core/parallel.hpp"
#include "dsp/measure/repair/bursts.hpp"

namespace pinna::dsp {
namespace {

/// Below this, averaging would take over 0.2 dB off the response, and far more off its treble.
constexpr double least_similarity = 0.9;
constexpr int reference_candidates = 3;

Signal first_sound(const Signal& take, int arrival) {
    const int edge = take.frames_in(milliseconds(10));
    Signal excerpt = take.slice(arrival - 2 * edge, 6 * edge);
    fade(excerpt, edge, edge);
    return excerpt;
}

/// The share of an excerpt's energy that is not noise.
double signal_share(const Signal& take, const Signal& excerpt) {
    double noise = 0;
    // The fades leave about 0.8 of the noise.
    for (const Samples& ear : take) noise += 0.8 * excerpt.frames() * square(background_rms(ear));
    return std::max(0.1, 1 - noise / energy(excerpt));
}

}  // namespace

DelayEstimate compare_takes(const Signal& reference, const Signal& other) {
    const int arrival = arrival_in_pass(reference);
    const Signal wanted = first_sound(reference, arrival);
    int whole = arrival_in_pass(other) - arrival;
    whole += static_cast<int>(std::lround(find_delay(wanted, first_sound(other, arrival + whole)).frames));
    const Signal matched = first_sound(other, arrival + whole);
    const DelayEstimate fine = find_delay(wanted, matched);
    const double from_noise = std::sqrt(signal_share(reference, wanted) * signal_share(other, matched));
    return {.frames = whole + fine.frames, .similarity = std::min(1.0, fine.similarity / from_noise)};
}

CombinedTakes combine_takes(std::span<const RawPass> takes, SampleView excitation) {
    require(!takes.empty(), "there are no takes to combine");
    CombinedTakes combined;
    std::vector<DelayEstimate> delays;
    double best_agreement = -INFINITY;
    for (int candidate = 0; candidate < std::min(length(takes), reference_candidates); ++candidate) {
        std::vector<DelayEstimate> trial;
        double agreement = 0;
        for (int take = 0; take < length(takes); ++take) {
            trial.push_back(take == candidate ? DelayEstimate{.frames = 0, .similarity = 1}
                                              : compare_takes(takes[candidate].response, takes[take].response));
            agreement += trial.back().similarity;
        }
        // Among equals the first is kept, as it is nearest in time to the first chirp and the other speakers.
        constexpr double indifference = 0.01;
        if (agreement <= best_agreement + indifference) continue;
        best_agreement = agreement;
        combined.reference = candidate;
        delays = std::move(trial);
    }

    // The lead-up holds the treble of a burst, which is what gives a burst away.
    const int lead_up = takes.front().lead_up.frames();
    std::vector<int> kept;
    int frames = takes[combined.reference].response.frames();
    for (int take = 0; take < length(takes); ++take) {
        if (delays[take].similarity < least_similarity) {
            combined.rejected.push_back(take);
            continue;
        }
        kept.push_back(take);
        frames = std::min(
            frames, takes[take].response.frames() - std::max(0, static_cast<int>(std::lround(delays[take].frames))));
    }
    std::vector<Signal> aligned(kept.size());
    parallel_for(length(kept), [&](int i) {
        aligned[i] = delayed(takes[kept[i]].whole(), -delays[kept[i]].frames).slice(0, lead_up + frames);
    });
    Signal mean(aligned.front().rate(), aligned.front().channels(), lead_up + frames);
    for (const Signal& take : aligned) mean.add(take);
    mean.scale(1.0 / length(aligned));
    if (aligned.size() > 1) {
        mean.add(burst_correction(aligned, excitation));
        frames -= std::min(mean.frames_in(burst_edge), frames / 10);
    }
    combined.response = mean.slice(lead_up, frames);
    return combined;
}

}  // namespace pinna::dsp
