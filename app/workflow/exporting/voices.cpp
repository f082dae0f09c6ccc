#include "app/workflow/exporting/voices.hpp"

#include <algorithm>
#include <numbers>

#include "app/io/sound/sound_file.hpp"
#include "app/workflow/exporting/routing.hpp"
#include "dsp/convolve/loudness.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/resample.hpp"

namespace pinna::workflow {
namespace {

/// Up to 16 s, spread over the music if its length is known.
std::vector<float> excerpts_of(io::SoundReader& music, dsp::Hertz rate) {
    constexpr int count = 8;
    const int frames = dsp::frames_in({2}, music.rate());
    const std::int64_t spacing = music.stated_frames().value_or(0) / count;
    std::vector<float> excerpts;
    std::vector<float> piece(frames * music.channels());
    for (int i = 0; i < count && (spacing <= frames || music.seek(i * spacing + (spacing - frames) / 2)); ++i) {
        excerpts.insert(excerpts.end(), piece.begin(), piece.begin() + music.read_next(piece) * music.channels());
    }
    if (rate == music.rate()) return excerpts;
    return dsp::StreamResampler(music.rate(), rate, music.channels()).process(excerpts);
}

/// As in ITU-R BS.775, and with LFE like the centre, as it is when wet.
dsp::Signal downmix_of(const std::vector<std::string>& channels, dsp::Hertz rate) {
    dsp::Signal downmix(rate, 2 * dsp::length(channels), 1);
    for (int input = 0; input < dsp::length(channels); ++input) {
        const std::string& name = channels[input];
        const double gain = name == "FL" || name == "FR" ? 1 : 1 / std::numbers::sqrt2;
        downmix[2 * input][0] = name.ends_with('R') ? 0 : gain;
        downmix[2 * input + 1][0] = name.ends_with('L') ? 0 : gain;
    }
    return downmix;
}

}  // namespace

VoiceMaker::VoiceMaker(const io::Path& music, dsp::Hertz rate) : rate_(rate) {
    io::SoundReader file(music, io::any_length);
    channels_ = file.channel_names();
    excerpts_ = excerpts_of(file, rate);
    downmix_ = downmix_of(channels_, rate);
    dry_loudness_ = dsp::loudness_through(downmix_, excerpts_);
}

PreparedVoice VoiceMaker::prepare(const Audition& audition, const Monitor& monitor) {
    MusicFilters filters = music_filters(*audition.set, channels_, audition.speaker, audition.shaping, rate_, monitor);
    const dsp::Decibels own = dsp::loudness_through(filters.taps, excerpts_);
    loudness_ = std::min(own, loudness_.value_or(own));
    filters.taps.scale(dsp::amplitude_of({loudness_->value - own.value}));
    const dsp::Decibels dry_gain{loudness_->value - dry_loudness_.value};
    dsp::Signal dry = downmix_;
    dry.scale(dsp::amplitude_of(dry_gain));
    return {std::make_unique<dsp::Voice>(dsp::Voice{dsp::LiveConvolver(filters.taps), dsp::interleave(dry)}),
            filters.taps.frames(), dry_gain, std::move(filters.report)};
}

}  // namespace pinna::workflow
