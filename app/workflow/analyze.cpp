#include "app/workflow/analyze.hpp"

#include "dsp/acoustics/interaural.hpp"
#include "dsp/core/parallel.hpp"

namespace pinna::workflow {

Analysis analyze(const io::ResponseSet& set) {
    Analysis analysis{set.source, set.rate(), set.simulated, std::vector<ResponseAnalysis>(set.responses.size()),
                      set.warnings};
    dsp::parallel_for(dsp::length(set.responses), [&](int index) {
        const dsp::Signal& ears = set.responses[index].ears;
        ResponseAnalysis& result = analysis.responses[index];
        result.speaker = set.responses[index].name();
        if (const auto itd = dsp::interaural_time_difference(ears)) result.itd_us = 1e6 * itd->value;
        result.ild_db = dsp::value_of(dsp::interaural_level_difference(ears));
        for (int ear = 0; ear < ears.channels(); ++ear) {
            result.ears.push_back({io::ear_name(ear, ears.channels()), dsp::analyze_channel(ears[ear], ears.rate())});
        }
    });
    return analysis;
}

}  // namespace pinna::workflow
