#include "dsp/measure/judging/judgement.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsp/acoustics/onset.hpp"
#include "dsp/measure/judging/diagnosis.hpp"
#include "dsp/shape/balance.hpp"

namespace pinna::dsp {
namespace {

void add_warnings_about(const Speaker& speaker, const SpeakerResponse& result, std::span<const Warning> about_recording,
                        std::vector<Warning>& all) {
    std::vector<Warning> warnings = result.warnings;
    // The corners of a clipped wave look like splices.
    if (has_code(about_recording, Code::clipped)) {
        std::erase_if(warnings, [](const Warning& warning) { return warning.code == Code::dropout; });
    }
    // The cues of a response that is smeared by the wrong excitation mean nothing.
    if (result.response && !has_code(warnings, Code::excitation_mismatch)) {
        if (const auto swapped = check_side(*result.response, speaker.direction)) warnings.push_back(*swapped);
    }
    for (Warning& warning : warnings) all.emplace_back(std::move(warning)).about = speaker.name;
}

}  // namespace

std::vector<Warning> judge_speakers(std::span<const SpeakerResponse> results, std::span<const Speaker> speakers,
                                    std::span<const Warning> about_recording) {
    std::vector<Warning> warnings;
    for (int i = 0; i < length(results); ++i) add_warnings_about(speakers[i], results[i], about_recording, warnings);
    const auto heard_in_front = [&](int i) {
        return results[i].response && std::abs(speakers[i].direction.azimuth_deg) <= 45;
    };
    if (results.size() == 2 && heard_in_front(0) && heard_in_front(1) &&
        sound_like_drivers(*results[0].response, *results[1].response)) {
        warnings.push_back({Code::not_speakers,
                            "Each speaker was heard at one ear alone, as headphones are.",
                            {Remedy::measure_speakers_again}});
    }
    return warnings;
}

std::vector<Warning> judge_headphones(const HeadphoneResponses& result, std::span<const Warning> about_recording) {
    std::vector<Warning> warnings;
    for (int side = 0; side < 2; ++side) {
        add_warnings_about({driver_names.at(side), {}}, result.drivers.at(side), about_recording, warnings);
    }
    if (result.fault) warnings.push_back(*result.fault);
    return warnings;
}

std::vector<Warning> judge_foreign(std::span<const ForeignResponse> responses) {
    std::vector<Warning> warnings;
    const auto check = [&](Warning fault, bool (*has_it)(const ForeignResponse&)) {
        const auto first = std::ranges::find_if(responses, has_it);
        if (first == responses.end()) return;
        const auto others = std::count_if(first + 1, responses.end(), has_it);
        fault.about = others > 0 ? fmt::format("{} responses", others + 1) : first->speaker.name;
        warnings.push_back(std::move(fault));
    };
    check({Code::not_a_response, "The sound goes on and does not decay.", {Remedy::deconvolve_file}},
          [](const ForeignResponse& one) { return is_sustained(*one.ears); });
    if (!warnings.empty()) return warnings;
    check({Code::ears_swapped, "The sound comes from the other side.", {Remedy::import_swapped}},
          [](const ForeignResponse& one) { return check_side(*one.ears, one.speaker.direction).has_value(); });
    check({Code::dead_channel, "One ear is silent."}, [](const ForeignResponse& one) {
        return std::ranges::any_of(*one.ears, [](const Samples& ear) { return peak(ear) == 0; });
    });
    check({Code::low_snr, "Nothing stands clear of the noise. Is this an impulse response?"},
          [](const ForeignResponse& one) { return std::ranges::none_of(*one.ears, holds_response); });
    return warnings;
}

bool serves_for_compensation(const Signal& seating, std::span<const Warning> warnings) {
    constexpr std::array ruinous{Code::dead_channel, Code::ears_swapped, Code::not_headphones,
                                 Code::excitation_mismatch, Code::not_a_response};
    return std::abs(midrange_level_difference(seating).value) <= greatest_headphone_imbalance.value &&
           std::ranges::none_of(ruinous, [&](Code code) { return has_code(warnings, code); });
}

}  // namespace pinna::dsp
