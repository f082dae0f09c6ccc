#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "app/io/files.hpp"
#include "dsp/core/signal.hpp"

struct sf_private_tag;

namespace pinna::io {

/// The comment of a sound file whose contents are simulated.
inline constexpr const char* simulated_comment = "Simulated by Pinna: not a measurement of a real room.";

struct SoundFileCloser {
    void operator()(sf_private_tag* file) const;
};
using SoundFileHandle = std::unique_ptr<sf_private_tag, SoundFileCloser>;

class SoundSource;

/// Any file that libsndfile reads, whatever its name, and WAV files whose sizes were never filled in.
class SoundReader {
public:
    /// Refuses, from the header alone, a file past the limits on rate and channels or longer than `longest`.
    SoundReader(Path path, dsp::Seconds longest);
    ~SoundReader();

    [[nodiscard]] const Path& path() const { return path_; }
    [[nodiscard]] dsp::Hertz rate() const { return rate_; }
    [[nodiscard]] int channels() const { return channels_; }
    /// As the header states it, or the most allowed if it does not.
    [[nodiscard]] int frames() const { return frames_; }
    [[nodiscard]] std::string comment() const;
    /// About the file as far as it has been read.
    [[nodiscard]] std::vector<dsp::Warning> warnings() const;

    /// The listed channels, in that order, for `count` frames from `first` or to the end of the file.
    /// NaN and infinity are refused by position.
    dsp::Signal read(const std::vector<int>& channels, int first, int count);
    dsp::Signal read(const std::vector<int>& channels);
    dsp::Signal read();

private:
    Path path_;
    std::unique_ptr<SoundSource> source_;
    SoundFileHandle file_;
    dsp::Hertz rate_;
    int channels_ = 0;
    int frames_ = 0;
    int position_ = 0;
    bool length_is_stated_ = true;
    bool truncated_ = false;
};

enum class SampleFormat : std::uint8_t { int24, float32 };

struct SoundFormat {
    dsp::Hertz rate;
    int channels = 0;
    SampleFormat samples = SampleFormat::float32;
    /// How long the file will be, at most. Past 4 GB a WAV file is written as RF64.
    int frames = 0;
};

/// Writes WAV with the plain header, or FLAC or AIFF where the name says so. The same input gives the same bytes.
class SoundWriter {
public:
    /// Writes to `path`, while `name` gives the container and stands in messages.
    SoundWriter(const Path& path, Path name, const SoundFormat& format, const std::string& comment = {});

    void write(std::span<const float> interleaved);
    /// Makes the header cover what has been written, so that the file is whole if the process dies.
    void update_header();
    /// Reports a failure, which the destructor cannot.
    void close();

private:
    Path name_;
    int channels_;
    SoundFileHandle file_;
};

/// Writes atomically, as 32-bit float where the container allows it.
void write_sound(const Path& path, const dsp::Signal& signal, const std::string& comment = {});

}  // namespace pinna::io
