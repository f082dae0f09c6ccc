#include "dsp/measure/takes.hpp"

#include <algorithm>

#include "dsp/core/errors.hpp"

namespace pinna::dsp {
namespace {

constexpr double least_similarity = 0.7;
constexpr int reference_candidates = 3;

}  // namespace

DelayEstimate compare_takes(const Signal& reference, const Signal& other, int early_frames) {
    return find_delay(reference.slice(0, early_frames), other.slice(0, early_frames));
}

CombinedTakes combine_takes(std::span<const Signal> takes, int early_frames) {
    require(!takes.empty(), "there are no takes to combine");
    CombinedTakes combined;
    std::vector<DelayEstimate> delays;
    double best_agreement = -1;
    for (int candidate = 0; candidate < std::min(length(takes), reference_candidates); ++candidate) {
        std::vector<DelayEstimate> trial;
        double agreement = 0;
        for (int take = 0; take < length(takes); ++take) {
            trial.push_back(take == candidate ? DelayEstimate{.frames = 0, .similarity = 1}
                                              : compare_takes(takes[candidate], takes[take], early_frames));
            agreement += trial.back().similarity;
        }
        constexpr double rounding = 1e-6;
        if (agreement <= best_agreement + rounding) continue;
        best_agreement = agreement;
        combined.reference = candidate;
        delays = std::move(trial);
    }

    combined.response = takes[combined.reference];
    for (int take = 0; take < length(takes); ++take) {
        if (delays[take].similarity < least_similarity) {
            combined.rejected.push_back(take);
        } else if (take != combined.reference) {
            const int advance = std::max(0, static_cast<int>(std::round(delays[take].frames)));
            combined.response =
                combined.response.slice(0, std::min(combined.response.frames(), takes[take].frames() - advance));
            combined.response.add(delayed(takes[take], -delays[take].frames));
        }
    }
    combined.response.scale(1.0 / (length(takes) - length(combined.rejected)));
    return combined;
}

}  // namespace pinna::dsp
