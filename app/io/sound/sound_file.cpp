#include "app/io/sound/sound_file.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <mutex>
#include <numeric>

#include <fmt/core.h>
#include <sndfile.h>

#include "app/io/measurement/speaker.hpp"
#include "app/io/platform.hpp"
#include "app/io/sound/sound_source.hpp"
#include "app/io/text/text.hpp"
#include "dsp/core/limits.hpp"

namespace pinna::io {
namespace {

constexpr int chunk_frames = 8192;

void check_limits(const Path& path, const SF_INFO& info, dsp::Seconds longest) {
    const auto refuse = [&](const std::string& cause) { throw file_error(path, dsp::Code::limit_exceeded, cause); };
    if (!dsp::limits::allows({1.0 * info.samplerate})) {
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

std::string name_in_map(int position) {
    const std::map<int, const char*> names{
        {SF_CHANNEL_MAP_MONO, "FC"},         {SF_CHANNEL_MAP_LEFT, "FL"},        {SF_CHANNEL_MAP_RIGHT, "FR"},
        {SF_CHANNEL_MAP_CENTER, "FC"},       {SF_CHANNEL_MAP_FRONT_LEFT, "FL"},  {SF_CHANNEL_MAP_FRONT_RIGHT, "FR"},
        {SF_CHANNEL_MAP_FRONT_CENTER, "FC"}, {SF_CHANNEL_MAP_REAR_CENTER, "BC"}, {SF_CHANNEL_MAP_REAR_LEFT, "BL"},
        {SF_CHANNEL_MAP_REAR_RIGHT, "BR"},   {SF_CHANNEL_MAP_LFE, "LFE"},        {SF_CHANNEL_MAP_SIDE_LEFT, "SL"},
        {SF_CHANNEL_MAP_SIDE_RIGHT, "SR"}};
    return names.contains(position) ? names.at(position) : "";
}

SoundFileHandle open_from_start(SoundSource& source, const Path& path, SF_INFO& info) {
    std::string cause;
    SoundFileHandle file = open_sound([&] { return source.open(info); }, cause);
    if (file) return file;
    throw file_error(path, dsp::Code::not_audio,
                     fmt::format("is not a sound file that can be read ({}). Use WAV, FLAC or AIFF.", cause));
}

}  // namespace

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

void SoundFileCloser::operator()(sf_private_tag* file) const {
    sf_close(file);
}

SoundReader::SoundReader(Path path, dsp::Seconds longest) : path_(std::move(path)) {
    require_readable_file(path_);
    source_ = std::make_unique<SoundSource>(path_);
    SF_INFO info{};
    file_ = open_from_start(*source_, path_, info);
    check_limits(path_, info, longest);
    rate_ = {static_cast<double>(info.samplerate)};
    channels_ = info.channels;
    format_ = info.format;
    const double most = std::min<double>(std::round(longest.value * rate_.value), std::numeric_limits<int>::max());
    frames_ = static_cast<int>(std::min(info.frames, static_cast<sf_count_t>(most)));
    if (info.frames != SF_COUNT_MAX) stated_frames_ = info.frames;
    truncated_ = source_->damage() == Damage::truncated || is_truncated(file_.get());
}

SoundReader::~SoundReader() = default;

std::vector<dsp::Warning> SoundReader::warnings() const {
    if (truncated_) {
        return {
            {dsp::Code::truncated_file,
             fmt::format(
                 "{} is damaged, or shorter than its header says. What it holds was used; copy it again if you can.",
                 path_.string())}};
    }
    if (source_->damage() != Damage::unfinished) return {};
    return {{dsp::Code::unfinished_file,
             fmt::format("{} was never finished by its recorder. All that it holds was used.", path_.string())}};
}

std::string SoundReader::comment() const {
    const char* comment = sf_get_string(file_.get(), SF_STR_COMMENT);
    return comment != nullptr ? comment : "";
}

dsp::Signal SoundReader::read(const std::vector<int>& channels, int first, int count) {
    for (const int channel : channels) {
        if (channel < channels_) continue;
        throw file_error(path_, dsp::Code::missing_channel,
                         fmt::format("has {} channel(s), so there is no channel {}.", channels_, channel + 1));
    }
    if (!seek(first)) count = 0;
    std::vector<dsp::Samples> samples(channels.size());
    // A header may overstate the length, so only so much is taken on its word.
    for (dsp::Samples& channel : samples) channel.reserve(std::min<std::int64_t>(count, source_->size() / channels_));
    dsp::Samples chunk(static_cast<std::size_t>(chunk_frames) * channels_);
    for (int left = count; left > 0;) {
        const int wanted = std::min(chunk_frames, left);
        const int got = static_cast<int>(sf_readf_double(file_.get(), chunk.data(), wanted));
        for (int frame = 0; frame < got; ++frame) {
            for (std::size_t i = 0; i < channels.size(); ++i) {
                const double sample = chunk[frame * channels_ + channels[i]];
                // Past the range of float it is no sound either, and its square would overflow.
                if (!(std::abs(sample) < 1e38)) refuse_sample(sample, channels[i], position_ + frame);
                samples[i].push_back(sample);
            }
        }
        note_read(got, wanted);
        left = got > 0 ? left - got : 0;
    }
    if (!stated_frames_ && position_ == frames_ && sf_readf_double(file_.get(), chunk.data(), 1) > 0) {
        throw file_error(
            path_, dsp::Code::limit_exceeded,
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

int SoundReader::read_next(std::span<float> interleaved) {
    const int wanted = dsp::length(interleaved) / channels_;
    const int got = static_cast<int>(sf_readf_float(file_.get(), interleaved.data(), wanted));
    const auto damaged = [](float sample) { return !(std::abs(sample) < 1e30F); };
    const std::span<float> samples = interleaved.first(got * channels_);
    // Counting is vectorised, and searching is not.
    if (std::ranges::count_if(samples, damaged) > 0) {
        const auto index = static_cast<int>(std::ranges::find_if(samples, damaged) - samples.begin());
        refuse_sample(samples[index], index % channels_, position_ + index / channels_);
    }
    note_read(got, wanted);
    return got;
}

bool SoundReader::seek(std::int64_t frame) {
    if (frame == position_ || sf_seek(file_.get(), frame, SEEK_SET) == frame) {
        position_ = frame;
        return true;
    }
    // Some encodings cannot seek, and FLAC's decoder is spent after damage or a failed seek.
    SF_INFO info{};
    file_ = open_from_start(*source_, path_, info);
    if (info.channels != channels_) throw file_error(path_, dsp::Code::not_audio, "changed while it was being read.");
    std::vector<float> skipped(static_cast<std::size_t>(chunk_frames) * channels_);
    for (position_ = 0; position_ < frame;) {
        const sf_count_t got =
            sf_readf_float(file_.get(), skipped.data(), std::min<sf_count_t>(chunk_frames, frame - position_));
        if (got <= 0) return false;
        position_ += got;
    }
    return true;
}

void SoundReader::note_read(int got, int wanted) {
    position_ += got;
    truncated_ = truncated_ || (got < wanted && position_ < stated_frames_.value_or(0)) ||
                 sf_error(file_.get()) != SF_ERR_NO_ERROR;
}

void SoundReader::refuse_sample(double sample, int channel, std::int64_t frame) const {
    throw file_error(path_, dsp::Code::not_finite,
                     fmt::format("channel {} holds {} at frame {} ({:.3f} s). The file is damaged.", channel + 1,
                                 sample, frame, static_cast<double>(frame) / rate_.value));
}

std::vector<std::string> SoundReader::channel_names() const {
    if (channels_ > 8) {
        throw file_error(path_, dsp::Code::unknown_layout,
                         fmt::format("has {} channels, and music may have 8.", channels_));
    }
    std::vector<int> map(channels_);
    if (channels_ > 2 && sf_command(file_.get(), SFC_GET_CHANNEL_MAP_INFO, map.data(),
                                    channels_ * static_cast<int>(sizeof(int))) == SF_TRUE) {
        std::vector<std::string> names;
        std::ranges::transform(map, std::back_inserter(names), name_in_map);
        if (std::ranges::count(names, "") == 0) return names;
    }
    constexpr std::array ogg_order{"FC",
                                   "FL,FR",
                                   "FL,FC,FR",
                                   "FL,FR,BL,BR",
                                   "FL,FC,FR,BL,BR",
                                   "FL,FC,FR,BL,BR,LFE",
                                   "FL,FC,FR,SL,SR,BC,LFE",
                                   "FL,FC,FR,SL,SR,BL,BR,LFE"};
    return split((format_ & SF_FORMAT_TYPEMASK) == SF_FORMAT_OGG ? ogg_order.at(channels_ - 1) : wave_order(channels_),
                 ',');
}

}  // namespace pinna::io
