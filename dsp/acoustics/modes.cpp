#include "dsp/acoustics/modes.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <optional>
#include <tuple>

#include "dsp/acoustics/decay/parameters.hpp"
#include "dsp/acoustics/extent.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/core/band_limit.hpp"
#include "dsp/core/decibels.hpp"
#include "dsp/core/fades.hpp"
#include "dsp/core/fft.hpp"

namespace pinna::dsp {
namespace {

constexpr Interval modal_hz{20, 300};
constexpr Seconds before_modes_show = milliseconds(60);

struct Pole {
    double hz = 0;
    /// Infinite for a steady tone.
    double decay_s = 0;
};

/// The analytic signal of each ear's bass at a low rate, from the end of the early sound on.
class LateBass {
public:
    explicit LateBass(const Signal& ears) {
        const int arrival = first_arrival(ears);
        const Signal room = ears.slice(arrival, std::clamp(natural_end(ears) - arrival, 0, ears.frames_in({4})));
        const int size = fast_fft_size(room.frames() + room.frames_in({0.2}));
        const double bin_hz = room.rate().value / size;
        const int bins = fast_fft_size(static_cast<int>(360 / bin_hz));
        rate_ = bins * bin_hz;
        skipped_ = frames_in(before_modes_show, {rate_});
        const int end = std::max(skipped_, frames_in(room.duration(), {rate_}));
        for (const Samples& ear : room) {
            Spectrum bass = fft(ear, size);
            bass.resize(bins);
            for (int bin = 0; bin < bins; ++bin) {
                bass[bin] *=
                    raised_cosine(bin * bin_hz, 0, modal_hz.low) * raised_cosine(bin * bin_hz, 360, 310) / bins;
            }
            bass = sum_of_sinusoids(std::move(bass));
            ears_.emplace_back(bass.begin() + skipped_, bass.begin() + end);
        }
    }

    [[nodiscard]] int count() const { return length(ears_.front()); }
    [[nodiscard]] double seconds() const { return count() / rate_; }

    /// Each ear's best amplitude for that pole, over the values from `first` on.
    [[nodiscard]] std::vector<Complex> amplitudes(Pole pole, int first = 0, int end = 1 << 30) const {
        // Beyond 50 dB down it adds nothing.
        end = static_cast<int>(std::min({1.0 * end, 1.0 * count(), first + 1 + 0.85 * pole.decay_s * rate_}));
        const Complex back = std::conj(step_of(pole));
        std::vector<Complex> sums;
        for (const std::vector<Complex>& ear : ears_) {
            Complex sum;
            for (int i = end - 1; i >= first; --i) {
                sum = ear[i] + Complex(sum.real() * back.real() - sum.imag() * back.imag(),
                                       sum.real() * back.imag() + sum.imag() * back.real());
            }
            sums.push_back(sum / weight(pole, end - first));
        }
        return sums;
    }

    /// The energy that the pole accounts for.
    [[nodiscard]] double explained(Pole pole, int first = 0, int end = 1 << 30) const {
        return mean_power(amplitudes(pole, first, end)) * weight(pole, std::min(end, count()) - first);
    }

    /// The median of what the same decay accounts for at frequencies to either side, `step_hz` apart.
    [[nodiscard]] double background(Pole pole, int first, double step_hz) const {
        Samples around;
        for (int step = -12; step <= 12; ++step) {
            const double hz = pole.hz + step_hz * step;
            if (step != 0 && modal_hz.contains(hz)) around.push_back(explained({hz, pole.decay_s}, first));
        }
        return median(around) + 1e-300;
    }

    void add(Pole pole, std::span<const Complex> amplitudes, double sign) {
        for (int ear = 0; ear < length(ears_); ++ear) {
            Complex value = sign * amplitudes[ear];
            const Complex step = step_of(pole);
            for (Complex& sample : ears_[ear]) {
                sample += value;
                if (value *= step; std::norm(value) < 1e-100) break;
            }
        }
    }

    /// Where the spectrum of the first second is highest.
    [[nodiscard]] double loudest_hz() const {
        constexpr int size = 1024;
        Samples power(size);
        for (const std::vector<Complex>& ear : ears_) {
            std::vector<Complex> values(size);
            for (int i = 0; i < std::min(count(), static_cast<int>(rate_)); ++i) values[i] = std::conj(ear[i]);
            values = sum_of_sinusoids(std::move(values));
            for (int bin = 0; bin < size; ++bin) power[bin] += std::norm(values[bin]);
        }
        return peak_index(power) * rate_ / size;
    }

    /// At the pole's frequency, with its ringing taken back to the first arrival.
    [[nodiscard]] Decibels gain(Pole pole, int first) const {
        const double fall = std::abs(step_of(pole));
        return amplitude_level(std::sqrt(mean_power(amplitudes(pole, first))) / std::pow(fall, skipped_ + first) /
                               (1 - fall));
    }

private:
    static double mean_power(std::span<const Complex> amplitudes) {
        double power = 0;
        for (const Complex& amplitude : amplitudes) power += std::norm(amplitude) / length(amplitudes);
        return power;
    }

    [[nodiscard]] Complex step_of(Pole pole) const {
        return std::polar(amplitude_of({-60 / (pole.decay_s * rate_)}), 2 * pi * pole.hz / rate_);
    }

    [[nodiscard]] double weight(Pole pole, int values) const {
        const double fall = std::norm(step_of(pole));
        return std::isinf(pole.decay_s) ? values : (1 - std::pow(fall, values)) / (1 - fall);
    }

    double rate_ = 0;
    int skipped_ = 0;
    std::vector<std::vector<Complex>> ears_;
};

/// Climbs to the pole that accounts for most, in steps that halve. An infinite decay time stays so.
Pole best_pole_near(Pole pole, const std::function<double(Pole)>& explained) {
    double best = explained(pole);
    for (int halvings = 0; halvings < 6; ++halvings) {
        const double step = std::exp2(-halvings - 1);
        for (const auto& [hz, octaves] : {std::pair(step, 0.0), {-step, 0}, {0, step}, {0, -step}}) {
            for (int moves = 0; moves < 4; ++moves) {
                const Pole next{pole.hz + hz, pole.decay_s * std::exp2(octaves)};
                const double there = explained(next);
                if (there <= best) break;
                pole = next;
                best = there;
            }
        }
    }
    return pole;
}

/// It must stand out in the last third, and be as loud there as in the middle one.
std::vector<Hertz> take_out_hum(LateBass& bass) {
    std::vector<Hertz> hum;
    const int third = bass.count() / 3;
    if (bass.seconds() < 0.9) return hum;
    for (const double nominal : {50, 60, 100, 120, 150, 180, 200, 240, 250, 300}) {
        const Pole mains{nominal, INFINITY};
        if (bass.explained(mains, 2 * third) < power_of({10}) * bass.background(mains, 2 * third, 1)) continue;
        const Pole tone = best_pole_near(mains, [&](Pole pole) { return bass.explained(pole, third); });
        const bool steady = bass.explained(tone, 2 * third) > power_of({-4}) * bass.explained(tone, third, 2 * third);
        if (!steady || !is_of_the_mains({tone.hz})) continue;
        std::vector<Complex> amplitudes = bass.amplitudes(tone, third);
        for (Complex& one : amplitudes) {
            one *= std::polar(1.0, -2 * pi * tone.hz * bass.seconds() * third / bass.count());
        }
        bass.add(tone, amplitudes, -1);
        hum.push_back({nominal});
    }
    return hum;
}

struct Resonance {
    Pole pole;
    std::vector<Complex> amplitudes;
};

Resonance take_out_resonance(LateBass& bass, Pole guess) {
    const Pole pole = best_pole_near(guess, [&](Pole tried) { return bass.explained(tried); });
    Resonance found{pole, bass.amplitudes(pole)};
    bass.add(pole, found.amplitudes, -1);
    return found;
}

/// `rest` lacks all resonances. A mode outlasts the diffuse sound, so it is timed from where it stands out most.
std::optional<RoomMode> as_mode(const Resonance& resonance, const LateBass& rest) {
    Pole pole = resonance.pole;
    LateBass alone = rest;
    alone.add(pole, resonance.amplitudes, 1);
    if (!modal_hz.contains(pole.hz)) return std::nullopt;
    int first = 0;
    double greatest = 0;
    for (const double seconds : {0.0, 0.07, 0.14, 0.21}) {
        const int start = static_cast<int>(seconds / rest.seconds() * rest.count());
        if (3 * start > rest.count()) break;
        const double prominence = alone.explained(pole, start) / rest.background(pole, start, 3);
        if (prominence > greatest) std::tie(first, greatest) = std::pair(start, prominence);
    }
    if (greatest < power_of({20})) return std::nullopt;
    pole = best_pole_near(pole, [&](Pole tried) { return alone.explained(tried, first); });
    // What falls by under 20 dB within the response cannot be timed.
    if (!Interval{0.25, 3 * rest.seconds()}.contains(pole.decay_s)) return std::nullopt;
    return RoomMode{{pole.hz}, alone.gain(pole, first), {pole.decay_s}};
}

/// Of the louder ear, or 0 if it has none.
Seconds midrange_decay_time(const Signal& ears) {
    const int louder = energy(ears[0]) >= energy(ears[ears.channels() - 1]) ? 0 : ears.channels() - 1;
    const int frames = std::min(natural_end(ears), first_arrival(ears) + ears.frames_in({4}));
    const Signal midrange = band_limited(ears.select({louder}).slice(0, frames), {500, 1400});
    return {room_parameters(DecayCurve(midrange[0], ears.rate())).rt_s.value.value_or(0)};
}

}  // namespace

bool is_of_the_mains(Hertz tone) {
    return std::ranges::any_of(std::array{50, 60}, [&](double mains) {
        return tone.value < 6.5 * mains && std::abs(std::remainder(tone.value, mains)) <= 0.01 * tone.value;
    });
}

BassTones bass_tones(const Signal& ears) {
    LateBass bass(ears);
    if (bass.seconds() < 0.2) return {};
    BassTones tones{{}, take_out_hum(bass)};
    std::vector<Resonance> resonances;
    while (resonances.size() < 10) {
        resonances.push_back(take_out_resonance(bass, {bass.loudest_hz(), 0.5}));
        // The earlier ones were fitted while this one was still there.
        for (Resonance& one : resonances) {
            bass.add(one.pole, one.amplitudes, 1);
            one = take_out_resonance(bass, one.pole);
        }
    }
    for (const Resonance& one : resonances) {
        const std::optional<RoomMode> mode = as_mode(one, bass);
        const auto is_near = [&](const RoomMode& other) { return std::abs(other.frequency.value - one.pole.hz) < 3; };
        if (mode && std::ranges::none_of(tones.modes, is_near)) tones.modes.push_back(*mode);
    }
    // Chance makes some peaks in any diffuse sound, and those die away with it.
    const Seconds shortest = tones.modes.empty() ? Seconds() : midrange_decay_time(ears);
    std::erase_if(tones.modes, [&](const RoomMode& mode) { return mode.decay_time < shortest; });
    std::ranges::sort(tones.modes, {}, &RoomMode::frequency);
    return tones;
}

}  // namespace pinna::dsp
