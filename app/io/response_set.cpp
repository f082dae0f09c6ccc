#include "app/io/response_set.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/io/measurement_folder.hpp"
#include "app/io/rew_text.hpp"
#include "app/io/sound_file.hpp"
#include "app/io/text.hpp"
#include "dsp/core/limits.hpp"

namespace pinna::io {
namespace {

struct ChannelGroup {
    std::optional<Speaker> speaker;
    std::vector<int> channels;
};

std::vector<ChannelGroup> ear_pairs(const std::vector<Speaker>& speakers) {
    std::vector<ChannelGroup> groups;
    groups.reserve(speakers.size());
    for (int i = 0; i < dsp::length(speakers); ++i) groups.push_back({speakers[i], {2 * i, 2 * i + 1}});
    return groups;
}

std::vector<ChannelGroup> hesuvi_layout() {
    const auto group = [](const char* name, int left, int right) {
        return ChannelGroup{parse_speaker(name), {left, right}};
    };
    return {group("FL", 0, 1),  group("FR", 8, 7), group("FC", 6, 13), group("SL", 2, 3),
            group("SR", 10, 9), group("BL", 4, 5), group("BR", 12, 11)};
}

std::vector<ChannelGroup> layout_of(const Path& path, int channels, const std::vector<Speaker>& speakers) {
    if (speakers.size() == 1 && channels == 1) return {{speakers.front(), {0}}};
    if (!speakers.empty()) {
        if (2 * dsp::length(speakers) == channels) return ear_pairs(speakers);
        throw file_error(path, "unknown-layout",
                         fmt::format("has {} channel(s), and {} speaker(s) need two each.", channels, speakers.size()));
    }
    switch (channels) {
        case 1:
            return {{std::nullopt, {0}}};
        case 2:
            return {{std::nullopt, {0, 1}}};
        case 4:
            return ear_pairs(parse_speakers("FL,FR"));
        case 14:
            return hesuvi_layout();
        case 16:
            return ear_pairs(parse_speakers("FL,FR,FC,LFE,BL,BR,SL,SR"));
        default:
            throw file_error(path, "unknown-layout",
                             fmt::format("has {} channels, which is no known layout. If they are ear pairs, name them "
                                         "with --speakers.",
                                         channels));
    }
}

ResponseSet read_response_file(const Path& path, const std::vector<Speaker>& speakers) {
    ResponseSet set{.source = path, .responses = {}, .simulated = false, .warnings = {}};
    std::vector<ChannelGroup> layout;
    dsp::Signal all;
    if (is_rew_impulse_text(path)) {
        layout = layout_of(path, 1, speakers);
        const std::string text = read_text(path);
        all = naming(path, [&] { return parse_rew_impulse_text(text); });
    } else {
        SoundReader file(path, dsp::limits::response);
        layout = layout_of(path, file.channels(), speakers);
        all = file.read();
        set.simulated = file.comment() == simulated_comment;
        set.warnings = file.warnings();
    }
    for (const ChannelGroup& group : layout) {
        dsp::Signal ears = all.select(group.channels);
        if (dsp::peak(ears) > 0) set.responses.push_back({group.speaker, std::move(ears), 0});
    }
    if (set.responses.empty()) throw file_error(path, "silent", "is silent, so it holds no impulse response.");
    return set;
}

ResponseSet read_listed_responses(const Path& folder, const Manifest& manifest) {
    ResponseSet set{
        .source = folder, .responses = {}, .simulated = manifest.simulated(), .warnings = manifest.warnings()};
    for (const SpeakerEntry& entry : manifest.speakers) {
        SoundReader file(measurement_file(folder, entry.response), dsp::limits::response);
        dsp::Signal ears = file.channels() <= 2 ? file.read() : dsp::Signal();
        if (dsp::peak(ears) == 0 || (!set.responses.empty() && ears.rate() != set.rate())) {
            throw file_error(file.path(), "invalid-measurement",
                             "is silent, or not of one or two channels at the measurement's rate. Deconvolve the "
                             "files in recordings/ again.");
        }
        std::ranges::copy(file.warnings(), std::back_inserter(set.warnings));
        const int own_group = -1 - dsp::length(set.responses);
        set.responses.push_back(
            {entry.speaker, std::move(ears), manifest.recording_of(entry).timing.shared ? entry.recording : own_group});
    }
    return set;
}

/// A writer may commit while the files are being read, and then they are read again.
ResponseSet read_response_folder(const Path& folder) {
    constexpr int attempts = 4;
    for (int attempt = 1;; ++attempt) {
        try {
            const Manifest manifest = read_measurement(folder);
            ResponseSet set = read_listed_responses(folder, manifest);
            if (attempt == attempts || read_measurement(folder).recordings.size() == manifest.recordings.size()) {
                return set;
            }
        } catch (const dsp::Error& error) {
            if (attempt == attempts || error.code() != std::string_view("missing-file")) throw;
        }
    }
}

}  // namespace

const char* ear_name(int channel, int channels) {
    if (channels == 1) return "mono";
    return channel == 0 ? "left" : "right";
}

ResponseSet read_responses(const Path& path, const std::vector<Speaker>& speakers) {
    std::error_code ignored;
    if (std::filesystem::is_directory(path, ignored)) return read_response_folder(path);
    if (path.filename() != "measurement.json") return read_response_file(path, speakers);
    return read_response_folder(path.has_parent_path() ? path.parent_path() : ".");
}

}  // namespace pinna::io
