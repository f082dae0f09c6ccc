#include "app/workflow/export.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "app/io/measurement_folder.hpp"
#include "app/io/sound_file.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/shape/gain.hpp"
#include "dsp/shape/tail.hpp"
#include "dsp/shape/trim.hpp"

namespace pinna::workflow {
namespace {

std::string speakers_held(const io::ResponseSet& set) {
    std::vector<std::string> names;
    for (const io::Response& response : set.responses) {
        names.push_back(response.speaker ? response.name() : "one unnamed response");
    }
    return fmt::format("{}", fmt::join(names, ", "));
}

const io::Response& response_of(const io::ResponseSet& set, const std::string& name, std::string_view advice) {
    const auto found = std::ranges::find(set.responses, name, &io::Response::name);
    if (found != set.responses.end()) return *found;
    throw io::file_error(set.source, "speaker-missing",
                         fmt::format("has no response for {}; it holds {}. {}", name, speakers_held(set), advice));
}

std::vector<const io::Response*> choose_responses(const io::ResponseSet& set, const ExportRequest& request) {
    if (request.format == ExportFormat::true_stereo) {
        dsp::require(request.speaker.empty(),
                     "true stereo always holds FL and FR; --speaker goes with --format stereo");
        const char* advice = "True stereo needs FL and FR: measure it with --append, or use --format stereo.";
        return {&response_of(set, "FL", advice), &response_of(set, "FR", advice)};
    }
    if (!request.speaker.empty()) {
        return {&response_of(set, io::canonical_speaker_name(request.speaker), "Choose one of those.")};
    }
    if (set.responses.size() == 1) return {&set.responses.front()};
    throw io::file_error(
        set.source, "speaker-ambiguous",
        fmt::format("holds {}, and a stereo file takes one. Choose it with --speaker.", speakers_held(set)));
}

/// Each speaker's two ears, cut to start just before the first arrival.
std::vector<dsp::Signal> trimmed_pairs(const std::vector<const io::Response*>& chosen, Exported& exported) {
    std::vector<dsp::Signal> pairs;
    std::vector<int> groups;
    for (const io::Response* response : chosen) {
        const std::string name = response->speaker ? response->name() : "source";
        const bool mono = response->ears.channels() == 1;
        if (mono) {
            exported.warnings.push_back(
                {"mono-response", fmt::format("{}: Measured with one microphone, so both ears get the same.", name)});
        }
        pairs.push_back(response->ears.select({0, mono ? 0 : 1}));
        groups.push_back(response->timing_group);
        for (const char* ear : {"left", "right"}) exported.channels.push_back(fmt::format("{} to {} ear", name, ear));
    }
    return dsp::trim_starts(pairs, groups);
}

}  // namespace

Exported export_filters(const io::ResponseSet& set, const ExportRequest& request) {
    io::require_outside_measurements(request.file);
    io::require_different_files(set.source, request.file);
    Exported exported;
    exported.file = request.file;
    exported.warnings = set.warnings;
    dsp::Signal filters = dsp::stack(trimmed_pairs(choose_responses(set, request), exported));
    if (request.shaping.tail == Tail::fade_at_noise) filters = dsp::fade_out_at_noise(filters);

    const dsp::Decibels safe = dsp::safe_gain(filters);
    exported.gain = request.shaping.gain.value_or(safe);
    dsp::require(!request.shaping.gain || std::abs(exported.gain.value) <= 200, "the gain must be within ±200 dB");
    if (exported.gain.value > safe.value + dsp::safe_gain_headroom.value) {
        exported.warnings.push_back({"may-clip", fmt::format("Loud music may clip through these filters. A gain of "
                                                             "{:.1f} dB or less is safe.",
                                                             safe.value)});
    }
    filters.scale(dsp::amplitude_of(exported.gain));
    io::write_sound(request.file, filters, set.simulated ? io::simulated_comment : "");
    exported.rate = filters.rate();
    exported.duration = filters.duration();
    return exported;
}

}  // namespace pinna::workflow
