#include "app/io/excitation_file.hpp"

#include <algorithm>

#include <fmt/core.h>
#include <nlohmann/json.hpp>

#include "app/io/sound_file.hpp"
#include "app/io/text.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/limits.hpp"

namespace pinna::io {
namespace {

constexpr int sweep_format = 1;
/// libsndfile drops a WAV comment of 2048 bytes or more when it reads.
constexpr std::size_t longest_comment = 2000;

std::string describe(const SweepFile& sweeps) {
    const dsp::Schedule& schedule = sweeps.playlist.schedule;
    const nlohmann::ordered_json description{{"pinna_sweep", sweep_format},
                                             {"speakers", to_text(sweeps.speakers)},
                                             {"outputs", counted_from_one(schedule.outputs)},
                                             {"takes", schedule.takes},
                                             {"rate_hz", std::lround(sweeps.playlist.rate.value)},
                                             {"frames", schedule.frames},
                                             {"sweep_frames", sweeps.playlist.sweep.size()},
                                             {"first_pass", schedule.first_pass},
                                             {"period", schedule.period},
                                             {"chirp_output", schedule.chirp_output + 1},
                                             {"chirp_frames", sweeps.playlist.chirp.size()},
                                             {"first_chirp", schedule.first_chirp},
                                             {"last_chirp", schedule.last_chirp}};
    std::string comment = description.dump();
    dsp::require(comment.size() <= longest_comment, "the speaker list is too long to store: use shorter names");
    return comment;
}

int bounded(const nlohmann::ordered_json& value, int low, int high) {
    const auto number = value.get<double>();
    dsp::require(number >= low && number <= high, fmt::format("{} is out of range", number));
    return static_cast<int>(number);
}

dsp::Samples read_sound_at(SoundReader& reader, int channel, int first, int count) {
    const dsp::Signal sound = reader.read({channel}, first, count);
    dsp::require(sound.frames() == count && dsp::peak(sound) > 0, "a sweep or chirp is missing");
    return *sound.begin();
}

/// The sounds are taken from the file and not made anew, so a change of gain in an editor is honoured.
SweepFile read_described(SoundReader& reader, const nlohmann::ordered_json& description) {
    dsp::require(description.at("rate_hz") == reader.rate().value && description.at("frames") == reader.frames(),
                 "its rate or length has changed");
    SweepFile sweeps{.speakers = parse_speakers(description.at("speakers").get<std::string>()), .playlist = {}};
    dsp::Schedule& schedule = sweeps.playlist.schedule;
    const auto frames_of = [&](const char* key, int least) {
        return bounded(description.at(key), least, reader.frames());
    };
    for (const auto& output : description.at("outputs")) {
        schedule.outputs.push_back(bounded(output, 1, reader.channels()) - 1);
    }
    schedule.takes = bounded(description.at("takes"), 1, 1000);
    schedule.chirp_output = bounded(description.at("chirp_output"), 1, reader.channels()) - 1;
    schedule.first_chirp = frames_of("first_chirp", 0);
    schedule.first_pass = frames_of("first_pass", schedule.first_chirp + 1);
    const int sweep_frames = frames_of("sweep_frames", 256);
    schedule.period = frames_of("period", sweep_frames);
    schedule.last_chirp = frames_of("last_chirp", 0);
    schedule.frames = reader.frames();
    dsp::require(!sweeps.speakers.empty() && sweeps.speakers.size() == schedule.outputs.size() &&
                     schedule.first_pass + 1.0 * schedule.passes() * schedule.period <= schedule.last_chirp,
                 "its schedule does not add up");

    sweeps.playlist.rate = reader.rate();
    sweeps.playlist.chirp =
        read_sound_at(reader, schedule.chirp_output, schedule.first_chirp, frames_of("chirp_frames", 1));
    sweeps.playlist.sweep = read_sound_at(reader, schedule.outputs.front(), schedule.first_pass, sweep_frames);
    return sweeps;
}

/// A generator often writes its one signal to both channels, or to one of them.
dsp::Signal read_single_signal(SoundReader& reader) {
    const dsp::Signal file = reader.read();
    const auto loudest =
        std::ranges::max_element(file, {}, [](const dsp::Samples& channel) { return dsp::energy(channel); });
    const double negligible = dsp::peak(*loudest) * dsp::amplitude_of({-60});
    if (negligible == 0) throw file_error(reader.path(), "silent", "is silent, so it cannot be the excitation.");
    if (file.duration() < dsp::milliseconds(50)) {
        throw file_error(reader.path(), "invalid-excitation",
                         "lasts under 50 ms, too short to be found in a recording.");
    }
    const auto alike = [&](double one, double other) { return std::abs(one - other) < negligible; };
    for (const dsp::Samples& channel : file) {
        if (dsp::peak(channel) < negligible || std::ranges::equal(channel, *loudest, alike)) continue;
        throw file_error(reader.path(), "invalid-excitation",
                         "holds different sounds on its channels, and no description from `pinna sweep`. Give that "
                         "file as it was written, or a file with the one signal that each speaker played.");
    }
    return {file.rate(), {*loudest}};
}

}  // namespace

void write_sweep_file(const Path& path, const SweepFile& sweeps, const dsp::Checkpoint& checkpoint) {
    const dsp::Schedule& schedule = sweeps.playlist.schedule;
    const int channels = schedule.channels();
    PendingFile pending(path);
    SoundWriter writer(pending.temporary(), path,
                       {sweeps.playlist.rate, channels, SampleFormat::int24, schedule.frames}, describe(sweeps));
    constexpr int block = 16384;
    std::vector<float> chunk;
    for (int first = 0; first < schedule.frames; first += block) {
        checkpoint(1.0 * first / schedule.frames);
        chunk.resize(static_cast<std::size_t>(std::min(block, schedule.frames - first)) * channels);
        sweeps.playlist.render(first, channels, chunk);
        writer.write(chunk);
    }
    writer.close();
    pending.commit();
}

Excitation read_excitation(const Path& path) {
    SoundReader reader(path, dsp::limits::recording);
    const auto description = nlohmann::ordered_json::parse(reader.comment(), nullptr, false);
    if (!description.contains("pinna_sweep")) return read_single_signal(reader);
    if (description.at("pinna_sweep") != sweep_format) {
        throw file_error(path, "newer-format", "was written by a newer Pinna. Update Pinna to use it.");
    }
    const auto altered = [&](std::string_view how) {
        return file_error(path, "invalid-excitation",
                          fmt::format("no longer matches its own description ({}). Give the file as `pinna sweep` "
                                      "wrote it, even if a converted copy was played.",
                                      how));
    };
    try {
        return read_described(reader, description);
    } catch (const nlohmann::ordered_json::exception&) {
        throw altered("the description is incomplete");
    } catch (const dsp::Error& error) {
        throw altered(error.what());
    }
}

}  // namespace pinna::io
