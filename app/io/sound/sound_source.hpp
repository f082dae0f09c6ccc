// What stands between a sound file and libsndfile.
#pragma once

#include <cstdint>
#include <fstream>
#include <optional>

#include <sndfile.h>

#include "app/io/files.hpp"
#include "app/io/sound/header_repair.hpp"

namespace pinna::io {

/// A file as libsndfile should see it: with its header repaired where that is needed. The file is never changed.
class SoundSource {
public:
    explicit SoundSource(const Path& path);

    /// The source must outlive the result, which is null on failure.
    SNDFILE* open(SF_INFO& info);

    [[nodiscard]] bool has_low_samples() const { return repair_ && repair_->low_samples; }
    [[nodiscard]] Damage damage() const { return repair_ ? repair_->damage : Damage::none; }

private:
    sf_count_t read(char* bytes, sf_count_t count);

    Path path_;
    std::ifstream file_;
    std::int64_t size_;
    std::optional<HeaderRepair> repair_;
    std::int64_t position_ = 0;
};

/// Whether the header of an open file promises more than the file holds. libsndfile says so only in its log.
bool is_truncated(SNDFILE* file);

/// Whether the channel map of an AIFF or CAF file may be asked for. If its layout comes before its format, or has too
/// few channels, libsndfile 1.2 would read past the end of its memory.
bool has_whole_layout(SNDFILE* file, int channels);

}  // namespace pinna::io
