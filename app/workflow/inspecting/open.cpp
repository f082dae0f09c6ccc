#include "app/workflow/inspecting/open.hpp"

#include <algorithm>

#include "dsp/measure/judging/judgement.hpp"

namespace pinna::workflow {

io::ResponseSet open_responses(const io::Path& path, const std::vector<io::Speaker>& speakers) {
    io::ResponseSet set = io::read_responses(path, speakers);
    if (!set.is_measurement()) {
        std::ranges::copy(faults_of_file(set), std::back_inserter(set.warnings));
    } else if (!speakers.empty()) {
        set.warnings.push_back({dsp::Code::option_ignored,
                                "A measurement names its own speakers, so those given were ignored.",
                                {dsp::Remedy::leave_out_speakers}});
    }
    return set;
}

std::vector<dsp::Warning> faults_of_file(const io::ResponseSet& set) {
    std::vector<dsp::ForeignResponse> responses;
    for (const io::Response& one : set.responses) responses.push_back({one.speaker.value_or(io::Speaker()), &one.ears});
    return dsp::judge_foreign(responses);
}

}  // namespace pinna::workflow
