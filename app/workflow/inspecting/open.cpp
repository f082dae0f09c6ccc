#include "app/workflow/inspecting/open.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "dsp/acoustics/onset.hpp"
#include "dsp/measure/judging/diagnosis.hpp"

namespace pinna::workflow {

io::ResponseSet open_responses(const io::Path& path, const std::vector<io::Speaker>& speakers) {
    io::ResponseSet set = io::read_responses(path, speakers);
    if (!set.is_measurement()) {
        std::ranges::copy(faults_of_file(set), std::back_inserter(set.warnings));
    } else if (!speakers.empty()) {
        set.warnings.push_back({"option-ignored", "A measurement names its own speakers, so --speakers was ignored."});
    }
    return set;
}

std::vector<dsp::Warning> faults_of_file(const io::ResponseSet& set) {
    std::vector<dsp::Warning> warnings;
    const auto check = [&](const char* code, const char* fault, bool (*has_it)(const io::Response&)) {
        const auto first = std::ranges::find_if(set.responses, has_it);
        if (first == set.responses.end()) return;
        const auto others = std::count_if(first + 1, set.responses.end(), has_it);
        const std::string which = others > 0 ? fmt::format("{} responses", others + 1) : first->name();
        warnings.push_back({code, fmt::format("{}{}{}", which, which.empty() ? "" : ": ", fault)});
    };
    check("not-a-response",
          "The sound goes on and does not decay. If this is a recording of sweeps, give it to `pinna deconvolve`.",
          [](const io::Response& one) { return dsp::is_sustained(one.ears); });
    if (!warnings.empty()) return warnings;
    check("ears-swapped",
          "The sound comes from the other side. Import the file with --swap-ears, or with --speakers in another order.",
          [](const io::Response& one) { return dsp::check_side(one.ears, one.direction()).has_value(); });
    check("dead-channel", "One ear is silent.", [](const io::Response& one) {
        return std::ranges::any_of(one.ears, [](const dsp::Samples& ear) { return dsp::peak(ear) == 0; });
    });
    check("low-snr", "Nothing stands clear of the noise. Is this an impulse response?",
          [](const io::Response& one) { return std::ranges::none_of(one.ears, dsp::holds_response); });
    return warnings;
}

}  // namespace pinna::workflow
