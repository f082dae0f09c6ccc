#include "tests/support/signals.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/convolve/convolve.hpp"
#include "dsp/core/delay.hpp"
#include "dsp/core/fft.hpp"
#include "dsp/measure/excitation/sweep.hpp"

namespace pinna::test {

using namespace dsp;

double uniform(Random& random, double low, double high) {
    return std::uniform_real_distribution(low, high)(random);
}

Samples white_noise(Random& random, int frames, double rms) {
    std::normal_distribution<double> normal;
    Samples noise(frames);
    std::ranges::generate(noise, [&] { return rms * normal(random); });
    return noise;
}

void add_noise(Signal& signal, Random& random, double rms) {
    signal.add(signal.map([&](SampleView channel) { return white_noise(random, length(channel), rms); }));
}

Samples decaying_noise(Random& random, double decay_time, double seconds, Hertz rate) {
    Samples noise = white_noise(random, frames_in({seconds}, rate));
    for (int i = 0; i < length(noise); ++i) noise[i] *= std::pow(10.0, -3 * i / rate.value / decay_time);
    return noise;
}

Signal small_room(Random& random, int right_delay, Hertz rate) {
    Signal ears(rate, {decaying_noise(random, 0.2, 0.35, rate), decaying_noise(random, 0.2, 0.35, rate)});
    ears.scale(0.004);
    ears = ears.slice(-100, ears.frames());
    ears[0][40] = 0.2;
    ears[1][40 + right_delay] = -0.1;
    return ears;
}

Samples plain_sweep(double seconds) {
    return exponential_sweep({{15}, {22000}, {seconds}, milliseconds(50), milliseconds(5), {-6}}, usual_rate);
}

Signal with_gaps(const std::vector<Signal>& parts, Random& random) {
    const auto gap = [&] { return parts.front().frames_in({uniform(random, 0.7, 2)}); };
    Signal recording(parts.front().rate(), parts.front().channels(), gap());
    for (const Signal& part : parts) {
        const int start = recording.frames();
        recording = recording.slice(0, start + part.frames() + gap());
        recording.add(part, start);
    }
    return recording;
}

Signal rendered(const Playlist& playlist) {
    const int channels = playlist.schedule.channels();
    Signal played(playlist.rate, channels, playlist.schedule.frames);
    std::vector<float> interleaved(static_cast<std::size_t>(played.frames()) * channels);
    playlist.render(0, channels, interleaved);
    for (int i = 0; i < length(interleaved); ++i) played[i % channels][i / channels] = interleaved[i];
    return played;
}

Signal hear_playlist(const Playlist& playlist, const std::vector<Signal>& responses, int latency) {
    const Signal played = rendered(playlist);
    Signal recording(playlist.rate, responses.front().channels(), played.frames() + 2 * latency);
    for (int speaker = 0; speaker < length(responses); ++speaker) {
        recording.add(convolve(played[playlist.schedule.outputs[speaker]], responses[speaker]), latency);
    }
    return recording;
}

double mismatch_db(const Signal& estimate, const Signal& truth) {
    const int size = fast_fft_size(2 * std::max(estimate.frames(), truth.frames()));
    const auto in_band = [&](int bin) { return bin * truth.rate().value / size >= 100 && 3 * bin <= size; };
    const auto band_limited = [&](SampleView channel) {
        Spectrum spectrum = fft(channel, size);
        for (int bin = 0; bin < length(spectrum); ++bin) spectrum[bin] *= in_band(bin) ? 1 : 0;
        return inverse_fft(std::move(spectrum));
    };
    // Padded in front, so that the ringing of the band's edges does not wrap.
    const auto prepared = [&](const Signal& signal) { return signal.slice(-size / 4, size).map(band_limited); };
    const double delay = find_delay(prepared(truth), prepared(estimate)).frames;

    double error = 0;
    double total = 0;
    for (int channel = 0; channel < truth.channels(); ++channel) {
        const Spectrum got = fft(estimate[channel], size);
        const Spectrum wanted = fft(truth[channel], size);
        for (int bin = 0; bin < length(got); ++bin) {
            if (!in_band(bin)) continue;
            error += std::norm(got[bin] * std::polar(1.0, 2 * pi * bin * delay / size) - wanted[bin]) / bin;
            total += std::norm(wanted[bin]) / bin;
        }
    }
    return 10 * std::log10(error / total);
}

dsp::Signal white_signal(Random& random, int channels, int frames, dsp::Hertz rate) {
    dsp::Signal noise(rate, channels, frames);
    add_noise(noise, random, 1);
    return noise;
}

double error_db(const dsp::Signal& estimate, const dsp::Signal& truth) {
    if (estimate.channels() != truth.channels() || estimate.frames() != truth.frames()) return INFINITY;
    dsp::Signal difference = estimate;
    difference.scale(-1);
    difference.add(truth);
    return 10 * std::log10(dsp::energy(difference) / dsp::energy(truth));
}

dsp::Signal heard_through(const dsp::Signal& filters, const dsp::Signal& music) {
    dsp::Signal ears(music.rate(), 2, music.frames() + filters.frames() - 1);
    for (int input = 0; input < music.channels(); ++input) {
        ears.add(dsp::convolve(music[input], filters.select({2 * input, 2 * input + 1})));
    }
    return ears;
}

double greatest_difference(SampleView one, SampleView other) {
    if (one.size() != other.size()) return INFINITY;
    double greatest = 0;
    for (int i = 0; i < length(one); ++i) {
        const double difference = std::abs(one[i] - other[i]);
        greatest = std::isnan(difference) ? INFINITY : std::max(greatest, difference);
    }
    return greatest;
}

std::string codes_of(const std::vector<Warning>& warnings) {
    std::string codes;
    for (const Warning& warning : warnings) codes.append(codes.empty() ? "" : " ").append(warning.key());
    return codes;
}

}  // namespace pinna::test
