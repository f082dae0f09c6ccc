// Sound of several channels with its rate.
#pragma once

#include <limits>
#include <span>
#include <vector>

#include "dsp/core/series.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

/// Channels of equal length at one rate; 1.0 is full scale. Where the channels are ears, the left is first.
class Signal {
public:
    Signal() = default;
    Signal(Hertz rate, std::vector<Samples> channels);
    /// Silence.
    Signal(Hertz rate, int channels, int frames);

    [[nodiscard]] Hertz rate() const { return rate_; }
    [[nodiscard]] int channels() const { return length(channels_); }
    [[nodiscard]] int frames() const { return channels_.empty() ? 0 : length(channels_.front()); }
    [[nodiscard]] Seconds duration() const { return duration_of(frames(), rate_); }
    [[nodiscard]] int frames_in(Seconds span) const { return dsp::frames_in(span, rate_); }

    SampleView operator[](int channel) const { return channels_[channel]; }
    std::span<double> operator[](int channel) { return channels_[channel]; }
    [[nodiscard]] auto begin() const { return channels_.begin(); }
    [[nodiscard]] auto end() const { return channels_.end(); }

    /// `count` frames from `first`, with zeros wherever that lies outside the signal.
    [[nodiscard]] Signal slice(int first, int count) const;
    /// The listed channels, in that order.
    [[nodiscard]] Signal select(const std::vector<int>& channels) const;

    /// The signal made of `process(channel)` for each channel.
    template <class Process>
    [[nodiscard]] Signal map(Process process) const {
        std::vector<Samples> processed;
        processed.reserve(channels_.size());
        for (const Samples& channel : channels_) processed.push_back(process(SampleView(channel)));
        return {rate_, std::move(processed)};
    }

    void scale(double gain);
    /// Adds `other` from frame `offset` on, as far as both reach.
    void add(const Signal& other, int offset = 0);

private:
    Hertz rate_;
    std::vector<Samples> channels_;
};

/// The greatest magnitude in any channel.
double peak(const Signal& signal);

/// The sum of squares over all channels.
double energy(const Signal& signal);

/// `count` frames from `first`, or all that follow, frame by frame.
std::vector<float> interleave(const Signal& signal, int first = 0, int count = std::numeric_limits<int>::max());
/// The channels of all the parts, which share a rate, padded to the longest.
Signal stack(std::span<const Signal> parts);

}  // namespace pinna::dsp
