#include "app/audio/duplex_stream.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

namespace pinna::audio {
namespace {

/// A measurement gains nothing from low latency, and long buffers ride out a busy machine.
constexpr double buffer_s = 0.15;
/// How long the disk may stall before samples are lost.
constexpr dsp::Seconds queue_length{10};

/// At least two channels where there are two: sound servers spread one channel over both.
PaStreamParameters stream_parameters(int device, int needed, int available) {
    return {.device = device,
            .channelCount = std::max(needed, std::min(2, available)),
            .sampleFormat = paFloat32,
            .suggestedLatency = buffer_s,
            .hostApiSpecificStreamInfo = nullptr};
}

dsp::Error unsupported_rate(const std::string& quoted_name, dsp::Hertz wanted, double offered) {
    return {"device-rate",
            fmt::format("{} cannot run at {:g} Hz. Try --rate {:.0f}.", quoted_name, wanted.value, offered)};
}

dsp::Error unusable(const io::RecordingDevices& devices, PaError failure) {
    return {"device-failed", fmt::format("{} cannot be used: {}. Close other programs that use it, or choose another "
                                         "device from `pinna devices`.",
                                         quoted(devices), describe_error(failure))};
}

}  // namespace

std::string quoted(const io::RecordingDevices& devices) {
    const auto name = [](const std::string& given) { return given.empty() ? "default" : given; };
    if (devices.input == devices.output) return fmt::format("\"{}\"", name(devices.input));
    return fmt::format(R"("{}" or "{}")", name(devices.input), name(devices.output));
}

DuplexStream::DuplexStream(dsp::Playlist playlist, io::RecordingDevices wanted)
    : playlist_(std::move(playlist)),
      devices_(std::move(wanted)),
      captured_(dsp::frames_in(queue_length, playlist_.rate) * devices_.inputs.size()) {
    devices_.outputs = playlist_.schedule.outputs;
}

void DuplexStream::open() {
    const std::vector<Device>& all = session_.emplace().devices();
    const int inputs_needed = *std::ranges::max_element(devices_.inputs) + 1;
    const int outputs_needed = playlist_.schedule.channels();
    const int in = choose_device(all, devices_.input, Role::input, inputs_needed);
    const int out = choose_device(all, devices_.output, Role::output, outputs_needed, all[in].host_api);
    if (all[in].host_api != all[out].host_api) {
        throw dsp::Error("device-failed",
                         fmt::format(R"("{}" is on {} and "{}" is on {}. Choose two devices on the )"
                                     "same host API.",
                                     all[in].name, all[in].host_api, all[out].name, all[out].host_api));
    }
    devices_.input = all[in].name;
    devices_.output = all[out].name;
    devices_.host_api = all[in].host_api;

    const PaStreamParameters input = stream_parameters(in, inputs_needed, all[in].inputs);
    const PaStreamParameters output = stream_parameters(out, outputs_needed, all[out].outputs);
    input_channels_ = input.channelCount;
    output_channels_ = output.channelCount;
    const dsp::Hertz rate = playlist_.rate;
    const auto require_rate = [&](const PaStreamParameters* from, const PaStreamParameters* to, const Device& device) {
        if (Pa_IsFormatSupported(from, to, rate.value) != paInvalidSampleRate) return;
        throw unsupported_rate(fmt::format("\"{}\"", device.name), rate, device.default_rate.value);
    };
    require_rate(&input, nullptr, all[in]);
    require_rate(nullptr, &output, all[out]);

    const PaError failure = Pa_OpenStream(&stream_, &input, &output, rate.value, paFramesPerBufferUnspecified,
                                          paDitherOff, &DuplexStream::on_buffer, this);
    if (failure != paNoError) {
        stream_ = nullptr;
        throw unusable(devices_, failure);
    }
    // ALSA may grant a rate up to 1% off without saying so.
    const PaStreamInfo& granted = *Pa_GetStreamInfo(stream_);
    if (std::abs(granted.sampleRate / rate.value - 1) > 1e-4) {
        throw unsupported_rate(quoted(devices_), rate, granted.sampleRate);
    }
    latency_ = {granted.inputLatency + granted.outputLatency};
    Pa_SetStreamFinishedCallback(stream_, [](void* self) { static_cast<DuplexStream*>(self)->ended_ = true; });
}

void DuplexStream::start() {
    if (const PaError failure = Pa_StartStream(stream_); failure != paNoError) throw unusable(devices_, failure);
}

void DuplexStream::close() {
    if (stream_ != nullptr) Pa_CloseStream(stream_);
    stream_ = nullptr;
    session_.reset();
}

std::optional<int> DuplexStream::first_dropout() const {
    const int frame = first_dropout_;
    return frame >= 0 ? std::optional(frame) : std::nullopt;
}

int DuplexStream::on_buffer(const void* input, void* output, unsigned long frames,
                            const PaStreamCallbackTimeInfo* /*time*/, PaStreamCallbackFlags flags, void* self) {
    static_cast<DuplexStream*>(self)->exchange(static_cast<const float*>(input), static_cast<float*>(output),
                                               static_cast<int>(frames), flags);
    return paContinue;
}

void DuplexStream::exchange(const float* input, float* output, int frames, PaStreamCallbackFlags flags) noexcept {
    const dsp::Schedule& schedule = playlist_.schedule;
    playlist_.render(silenced_ ? schedule.frames : position_, output_channels_,
                     {output, static_cast<std::size_t>(frames) * output_channels_});

    const std::size_t ears = devices_.inputs.size();
    const bool queued = captured_.push(frames * ears, [&](std::size_t i) {
        return input != nullptr ? input[i / ears * input_channels_ + devices_.inputs[i % ears]] : 0.0F;
    });
    // A few underflows at start-up are normal, and harmless before the first chirp.
    constexpr PaStreamCallbackFlags loss = paInputUnderflow | paInputOverflow | paOutputUnderflow | paOutputOverflow;
    const bool matters = position_ > schedule.first_chirp && position_ < schedule.frames;
    if (matters && (!queued || (flags & loss) != 0) && first_dropout_ < 0) first_dropout_ = position_;
    position_ = std::min(position_ + frames, schedule.frames);
}

}  // namespace pinna::audio
