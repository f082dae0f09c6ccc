#include "dsp/measure/responses.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "dsp/acoustics/decay/noise_floor.hpp"
#include "dsp/core/fades.hpp"
#include "dsp/measure/deconvolving/raw_responses.hpp"
#include "dsp/measure/judging/diagnosis.hpp"
#include "dsp/measure/repair/takes.hpp"

namespace pinna::dsp {
namespace {

constexpr Seconds longest_lead = milliseconds(45);
constexpr Seconds shortest_lead = milliseconds(3);

/// The speaker of each pass. Someone who plays a file of all speakers twice gets A B A B, not A A B B, and which
/// it was shows in which passes sound alike.
std::vector<int> speakers_of_passes(const Timeline& timeline, const std::vector<RawPass>& raw) {
    std::vector<int> speakers;
    speakers.reserve(raw.size());
    for (const Pass& pass : timeline.passes) speakers.push_back(pass.speaker);
    if (timeline.scheduled || timeline.speakers == 1 || timeline.takes == 1) return speakers;

    const auto likeness = [&](int one, int other) {
        return compare_takes(raw[one].response, raw[other].response).similarity;
    };
    double advantage_of_rounds = 0;
    for (int speaker = 0; speaker < timeline.speakers; ++speaker) {
        const int first_take = speaker * timeline.takes;
        advantage_of_rounds += likeness(speaker, speaker + timeline.speakers) - likeness(first_take, first_take + 1);
    }
    if (advantage_of_rounds > 0.1 * timeline.speakers) {
        for (int pass = 0; pass < length(speakers); ++pass) speakers[pass] = pass % timeline.speakers;
    }
    return speakers;
}

bool is_cut(const Timeline& timeline, int pass) {
    const double start = timeline.passes[pass].start;
    const int slack = timeline.recording.frames_in(milliseconds(20));
    return start < -slack || start + length(timeline.excitation) > timeline.recording.frames() + slack;
}

/// Leaves out the passes that have a fault, unless all have it: then they stay, and the warning says so.
template <class Faulty>
bool drop_unless_all(std::vector<int>& passes, Faulty faulty) {
    if (std::ranges::all_of(passes, faulty)) return false;
    std::erase_if(passes, faulty);
    return true;
}

std::vector<Warning> keep_sound_passes(const Timeline& timeline, std::vector<int>& passes) {
    std::vector<Warning> warnings;
    if (!drop_unless_all(passes, [&](int pass) { return is_cut(timeline, pass); })) {
        warnings.push_back({Code::excitation_cut,
                            "The recording misses the start or the end of the excitation, and the response "
                            "lacks that part.",
                            {Remedy::record_longer}});
    }
    if (!drop_unless_all(passes, [&](int pass) { return timeline.passes[pass].splice.has_value(); })) {
        warnings.push_back({Code::dropout,
                            fmt::format("Samples were lost or inserted {:.2f} s into the recording, during the sweep.",
                                        timeline.passes[passes.front()].splice.value().value),
                            {Remedy::enlarge_buffer}});
    }
    return warnings;
}

/// The mean is only as long as its shortest take, so one that the end of the recording cuts off would cost the decay.
void drop_take_without_tail(const Timeline& timeline, const std::vector<RawPass>& raw, std::vector<int>& passes) {
    const Signal& first = raw[passes.front()].response;
    const int last = raw[passes.back()].response.frames();
    if (passes.back() + 1 < length(timeline.passes) || 2 * last >= first.frames()) return;
    const auto rings_on = [&](const Samples& ear) { return end_of_decay(ear, first.rate()).value_or(0) > last; };
    if (std::ranges::any_of(first, rings_on)) passes.pop_back();
}

SpeakerResponse combine_passes(const Timeline& timeline, const std::vector<RawPass>& raw, std::vector<int> passes) {
    SpeakerResponse result;
    if (passes.empty()) {
        result.warnings.push_back({Code::speaker_missing, "This speaker was not heard.", {Remedy::check_speaker}});
        return result;
    }
    result.warnings = keep_sound_passes(timeline, passes);
    drop_take_without_tail(timeline, raw, passes);

    std::vector<RawPass> takes;
    for (const int pass : passes) takes.push_back(raw[pass]);
    const CombinedTakes combined = combine_takes(takes, timeline.excitation);
    if (const auto mismatch = check_excitation_match(combined.response)) {
        result.warnings.push_back(*mismatch);
    } else if (const auto law = fit_sweep_law(timeline.excitation, timeline.recording.rate())) {
        result.distortion = measure_distortion(raw[passes[combined.reference]], *law);
    }
    const double reference_start = timeline.passes[passes[combined.reference]].start;
    result.response = delayed(combined.response, std::floor(reference_start) - reference_start);
    for (int take = 0; take < length(passes); ++take) {
        if (std::ranges::count(combined.rejected, take) > 0) continue;
        result.take_starts.push_back(duration_of(timeline.passes[passes[take]].start, timeline.recording.rate()));
    }
    return result;
}

void note_lost_takes(const Timeline& timeline, SpeakerResponse& result) {
    if (!result.response || length(result.take_starts) >= timeline.takes) return;
    result.warnings.push_back(
        {Code::take_rejected,
         fmt::format("Only {} of {} takes could be used. The others were missing, cut short, had lost samples, or were "
                     "unlike the rest, as when the head moves or another speaker plays.",
                     result.take_starts.size(), timeline.takes)});
}

std::vector<std::vector<int>> passes_by_speaker(const Timeline& timeline, const std::vector<RawPass>& raw) {
    const std::vector<int> speakers = speakers_of_passes(timeline, raw);
    std::vector<std::vector<int>> passes(timeline.speakers);
    for (int pass = 0; pass < length(speakers); ++pass) passes[speakers[pass]].push_back(pass);
    return passes;
}

/// Cuts responses at one frame before their arrivals, and each well after its decay has met the noise.
void trim_alike(const std::vector<Signal*>& responses) {
    std::vector<int> arrivals;
    arrivals.reserve(responses.size());
    for (const Signal* response : responses) arrivals.push_back(arrival_in_pass(*response));
    const auto [earliest, latest] = std::ranges::minmax(arrivals);
    const Hertz rate = responses.front()->rate();
    const int cut = std::min(latest - frames_in(longest_lead, rate), earliest - frames_in(shortest_lead, rate));

    for (Signal* response : responses) {
        Signal trimmed = response->slice(cut, response->frames() - cut);
        // The bass rings on after the broadband decay has met the noise, and analysis needs noise to measure.
        int wanted = trimmed.frames_in({2});
        for (const Samples& ear : trimmed) wanted = std::max(wanted, 2 * end_of_decay(ear, rate).value_or(0));
        *response = trimmed.slice(0, std::min(wanted, trimmed.frames()));
        fade(*response, (earliest - cut) / 2, 0);
    }
}

void add_check(SpeakerResponse& result, ResponseCheck check) {
    result.peak_to_noise = check.peak_to_noise;
    std::ranges::move(check.warnings, std::back_inserter(result.warnings));
}

/// The first take's result, and in `takes` each sound take's response at both ears.
SpeakerResponse separate_takes(const Timeline& timeline, const std::vector<RawPass>& raw, std::vector<int> passes,
                               std::vector<Signal>& takes) {
    keep_sound_passes(timeline, passes);
    SpeakerResponse first = combine_passes(timeline, raw, {passes.front()});
    first.take_starts.clear();
    for (const int pass : passes) {
        takes.push_back(raw[pass].response);
        first.take_starts.push_back(duration_of(timeline.passes[pass].start, timeline.recording.rate()));
    }
    note_lost_takes(timeline, first);
    for (Signal& take : takes) trim_alike({&take});
    return first;
}

}  // namespace

std::vector<SpeakerResponse> measure_responses(const Timeline& timeline, const Checkpoint& checkpoint) {
    const std::vector<RawPass> raw = deconvolve_passes(timeline, checkpoint);
    std::vector<SpeakerResponse> results;
    for (const std::vector<int>& own : passes_by_speaker(timeline, raw)) {
        note_lost_takes(timeline, results.emplace_back(combine_passes(timeline, raw, own)));
    }

    std::vector<Signal*> heard;
    for (SpeakerResponse& result : results) {
        if (result.response) heard.push_back(&*result.response);
    }
    if (timeline.shared_timing) {
        trim_alike(heard);
    } else {
        for (Signal* response : heard) trim_alike({response});
    }
    for (SpeakerResponse& result : results) {
        if (result.response) add_check(result, check_response(*result.response, heard));
    }
    return results;
}

HeadphoneResponses measure_headphones(const Timeline& timeline, const Checkpoint& checkpoint) {
    const std::vector<RawPass> raw = deconvolve_passes(timeline, checkpoint);
    const std::vector<std::vector<int>> passes = passes_by_speaker(timeline, raw);
    HeadphoneResponses result;
    std::array<std::vector<Signal>, 2> takes;
    for (int side = 0; side < 2; ++side) {
        if (passes[side].empty()) {
            throw Error(Code::speaker_missing,
                        fmt::format("the {} driver of the headphones was not heard.", side == 0 ? "left" : "right"),
                        {Remedy::check_speaker});
        }
        result.drivers.at(side) = separate_takes(timeline, raw, passes[side], takes.at(side));
    }
    for (std::size_t take = 0; take < std::min(takes[0].size(), takes[1].size()); ++take) {
        result.seatings.push_back(stack(std::array{takes[0][take].select({0}), takes[1][take].select({1})}));
    }
    result.fault = check_headphones(takes[0].front(), takes[1].front());
    for (int side = 0; side < 2; ++side) {
        SpeakerResponse& driver = result.drivers.at(side);
        driver.response = takes.at(side).front().select({side});
        if (!result.fault) add_check(driver, check_response(*driver.response));
    }
    return result;
}

}  // namespace pinna::dsp
