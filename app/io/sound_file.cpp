#include "app/io/sound_file.hpp"

#include <algorithm>
#include <cmath>
#include <mutex>
#include <numeric>

#include <fmt/core.h>
#include <sndfile.h>

#include "app/io/platform.hpp"
#include "app/io/sound_source.hpp"
#include "dsp/core/limits.hpp"

namespace pinna::io {
namespace {

constexpr int chunk_frames = 8192;

std::string plain_cause(std::string cause) {
    constexpr std::string_view prefix = "System error : ";
    if (cause.starts_with(prefix)) cause.erase(0, prefix.size());
    if (cause.ends_with('.')) cause.pop_back();
    return cause;
}

/// The cause of a failed open is global to the process, so it is fetched under the same lock.
SoundFileHandle open_sound(const std::function<SNDFILE*()>& open, std::string& cause) {
    static std::mutex mutex;
    const std::scoped_lock lock(mutex);
    const platform::StderrMute mute;  // The MP3 decoder remarks on files that are not MP3.
    SoundFileHandle file(open());
    if (!file) cause = plain_cause(sf_strerror(nullptr));
    return file;
}

void check_limits(const Path& path, const SF_INFO& info, dsp::Seconds longest) {
    const auto refuse = [&](const std::string& cause) { throw file_error(path, "limit-exceeded", cause); };
    if (info.samplerate < dsp::limits::lowest_rate.value || info.samplerate > dsp::limits::highest_rate.value) {
        refuse(fmt::format("has a rate of {} Hz, and Pinna works from {:g} to {:g} Hz. Resample it first.",
                           info.samplerate, dsp::limits::lowest_rate.value, dsp::limits::highest_rate.value));
    }
    if (info.channels > dsp::limits::channels) {
        refuse(fmt::format("has {} channels, and the limit is {}.", info.channels, dsp::limits::channels));
    }
    const double seconds = static_cast<double>(info.frames) / info.samplerate;
    if (info.frames != SF_COUNT_MAX && seconds > longest.value) {
        refuse(fmt::format("lasts {:.1f} s, and the limit here is {:g} s. Cut it shorter.", seconds, longest.value));
    }
}

int sndfile_format(const Path& name, const SoundFormat& format) {
    const std::string extension = extension_of(name);
    const int samples = format.samples == SampleFormat::int24 ? SF_FORMAT_PCM_24 : SF_FORMAT_FLOAT;
    if (extension == ".flac") {
        if (format.channels > 8) throw file_error(name, "invalid-value", "FLAC holds 8 channels at most. Use .wav.");
        return SF_FORMAT_FLAC | SF_FORMAT_PCM_24;
    }
    if (extension == ".aiff" || extension == ".aif") return SF_FORMAT_AIFF | samples;
    if (extension != ".wav" && extension != ".irs") {
        throw file_error(name, "invalid-value", "the name must end in .wav, .irs, .flac or .aiff, to give the format.");
    }
    return (4.0 * format.frames * format.channels > 4e9 ? SF_FORMAT_RF64 : SF_FORMAT_WAV) | samples;
}

}  // namespace

void SoundFileCloser::operator()(sf_private_tag* file) const {
    sf_close(file);
}

SoundReader::SoundReader(Path path, dsp::Seconds longest) : path_(std::move(path)) {
    require_readable_file(path_);
    SF_INFO info{};
    std::string cause;
    source_ = std::make_unique<SoundSource>(path_);
    file_ = open_sound([&] { return source_->open(info); }, cause);
    if (!file_) {
        throw file_error(path_, "not-audio",
                         fmt::format("is not a sound file that can be read ({}). Use WAV, FLAC or AIFF.", cause));
    }
    check_limits(path_, info, longest);
    rate_ = {static_cast<double>(info.samplerate)};
    channels_ = info.channels;
    frames_ = static_cast<int>(std::min<sf_count_t>(info.frames, dsp::frames_in(longest, rate_)));
    length_is_stated_ = info.frames != SF_COUNT_MAX;
    truncated_ = source_->damage() == Damage::truncated || is_truncated(file_.get());
}

SoundReader::~SoundReader() = default;

std::vector<dsp::Warning> SoundReader::warnings() const {
    if (truncated_) {
        return {{"truncated-file",
                 fmt::format("{} is shorter than its header says. What it holds was used; copy it again if you can.",
                             path_.string())}};
    }
    if (source_->damage() != Damage::unfinished) return {};
    return {{"unfinished-file",
             fmt::format("{} was never finished by its recorder. All that it holds was used.", path_.string())}};
}

std::string SoundReader::comment() const {
    const char* comment = sf_get_string(file_.get(), SF_STR_COMMENT);
    return comment != nullptr ? comment : "";
}

dsp::Signal SoundReader::read(const std::vector<int>& channels, int first, int count) {
    for (const int channel : channels) {
        if (channel < channels_) continue;
        throw file_error(path_, "missing-channel",
                         fmt::format("has {} channel(s), so there is no channel {}.", channels_, channel + 1));
    }
    if (first != position_ && sf_seek(file_.get(), first, SEEK_SET) < 0) count = 0;
    position_ = first;
    std::vector<dsp::Samples> samples(channels.size());
    // A header may overstate the length, so only so much is taken on its word.
    for (dsp::Samples& channel : samples) channel.reserve(std::min<std::int64_t>(count, source_->size() / channels_));
    dsp::Samples chunk(static_cast<std::size_t>(chunk_frames) * channels_);
    while (position_ < first + count) {
        const int wanted = std::min(chunk_frames, first + count - position_);
        const int got = static_cast<int>(sf_readf_double(file_.get(), chunk.data(), wanted));
        truncated_ = truncated_ || (got < wanted && length_is_stated_ && position_ + got < frames_);
        if (got <= 0) break;
        for (int frame = 0; frame < got; ++frame, ++position_) {
            for (std::size_t i = 0; i < channels.size(); ++i) {
                const double sample = chunk[frame * channels_ + channels[i]];
                // Past the range of float it is no sound either, and its square would overflow.
                if (!(std::abs(sample) < 1e38)) {
                    throw file_error(path_, "not-finite",
                                     fmt::format("channel {} holds {} at frame {} ({:.3f} s). The file is damaged.",
                                                 channels[i] + 1, sample, position_, position_ / rate_.value));
                }
                samples[i].push_back(sample);
            }
        }
    }
    if (!length_is_stated_ && position_ == frames_ && sf_readf_double(file_.get(), chunk.data(), 1) > 0) {
        throw file_error(
            path_, "limit-exceeded",
            fmt::format("lasts longer than the limit here of {:g} s. Cut it shorter.", frames_ / rate_.value));
    }
    return {rate_, std::move(samples)};
}

dsp::Signal SoundReader::read(const std::vector<int>& channels) {
    return read(channels, 0, frames_);
}

dsp::Signal SoundReader::read() {
    std::vector<int> all(channels_);
    std::iota(all.begin(), all.end(), 0);
    return read(all);
}

SoundWriter::SoundWriter(const Path& path, Path name, const SoundFormat& format, const std::string& comment)
    : name_(std::move(name)), channels_(format.channels) {
    SF_INFO info{};
    info.samplerate = static_cast<int>(std::lround(format.rate.value));
    info.channels = format.channels;
    info.format = sndfile_format(name_, format);
    const bool is_rf64 = (info.format & SF_FORMAT_TYPEMASK) == SF_FORMAT_RF64;
    std::string cause;
    file_ =
        open_sound([&] { return sf_open(std::filesystem::absolute(path).string().c_str(), SFM_WRITE, &info); }, cause);
    if (!file_) throw write_error(name_, cause);
    // Without it integers wrap around, and are scaled by a factor that does not read back exactly.
    sf_command(file_.get(), SFC_SET_CLIPPING, nullptr, SF_TRUE);
    // The PEAK chunk holds a time stamp. RF64 has none, and there this call would add it.
    if (!is_rf64) sf_command(file_.get(), SFC_SET_ADD_PEAK_CHUNK, nullptr, SF_FALSE);
    if (!comment.empty()) sf_set_string(file_.get(), SF_STR_COMMENT, comment.c_str());
}

void SoundWriter::write(std::span<const float> interleaved) {
    const sf_count_t frames = dsp::length(interleaved) / channels_;
    if (sf_writef_float(file_.get(), interleaved.data(), frames) != frames) {
        throw write_error(name_, plain_cause(sf_strerror(file_.get())));
    }
}

void SoundWriter::update_header() {
    sf_command(file_.get(), SFC_UPDATE_HEADER_NOW, nullptr, 0);
}

void SoundWriter::close() {
    if (const int failure = sf_close(file_.release()); failure != 0) {
        throw write_error(name_, plain_cause(sf_error_number(failure)));
    }
}

void write_sound(const Path& path, const dsp::Signal& signal, const std::string& comment) {
    if (extension_of(path) == ".flac" && dsp::peak(signal) > 1) {
        throw file_error(path, "invalid-value",
                         "FLAC cannot hold samples beyond full scale. Lower the gain, or use .wav.");
    }
    PendingFile pending(path);
    SoundWriter writer(pending.temporary(), path,
                       {.rate = signal.rate(), .channels = signal.channels(), .frames = signal.frames()}, comment);
    std::vector<float> chunk;
    for (int first = 0; first < signal.frames(); first += chunk_frames) {
        chunk.clear();
        for (int frame = first; frame < std::min(signal.frames(), first + chunk_frames); ++frame) {
            for (const dsp::Samples& channel : signal) chunk.push_back(static_cast<float>(channel[frame]));
        }
        writer.write(chunk);
    }
    writer.close();
    pending.commit();
}

}  // namespace pinna::io
