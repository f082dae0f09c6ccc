#include "app/plots/views.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "app/io/response_set.hpp"
#include "dsp/acoustics/onset.hpp"
#include "dsp/acoustics/parameters.hpp"
#include "dsp/acoustics/spectrum.hpp"
#include "dsp/core/decibels.hpp"

namespace pinna::plots {
namespace {

/// Where a level of minus infinity is drawn.
constexpr double lowest_level_db = -300;

Curve ear_curve(const dsp::Signal& ears, int ear) {
    return {.label = io::ear_name(ear, ears.channels()), .ear = ear, .stroke = Stroke::solid, .x = {}, .y = {}};
}

Curve decay_curve(Curve curve, const dsp::DecayCurve& decay) {
    constexpr int most_points = 4000;
    const dsp::SampleView remaining = decay.remaining_energy();
    for (int frame = 0; frame < dsp::length(remaining); frame += dsp::length(remaining) / most_points + 1) {
        if (remaining[frame] <= 0) break;
        curve.x.push_back(1000 * decay.envelope().time_of(frame));
        curve.y.push_back(dsp::power_level(remaining[frame] / remaining.front()).value);
    }
    return curve;
}

std::optional<Curve> decay_fit(int ear, const dsp::DecayCurve& decay) {
    const dsp::RoomParameters parameters = dsp::room_parameters(decay);
    if (!parameters.t20_s.value) return std::nullopt;
    const double span_db = parameters.t30_s.value ? 30 : 20;
    const std::optional<dsp::Line> line = decay.fit({-5}, {-5 - span_db});
    if (!line) return std::nullopt;
    constexpr double end_db = -70;
    return Curve{.label = fmt::format("T{:.0f} {:.2f} s", span_db, -60 / line->slope),
                 .ear = ear,
                 .stroke = Stroke::dashed,
                 .x = {0, 1000 * line->reaches(end_db)},
                 .y = {line->intercept, end_db}};
}

}  // namespace

Chart impulse_chart(const dsp::Signal& ears) {
    const double reach = 1.1 * dsp::peak(ears);
    Chart chart{"Impulse response", {"Time, ms", -2, 30}, {"Amplitude", -reach, reach}, {}};
    const int arrival = dsp::first_arrival(ears);
    for (int ear = 0; ear < ears.channels(); ++ear) {
        Curve& curve = chart.curves.emplace_back(ear_curve(ears, ear));
        curve.y.assign(ears[ear].begin(), ears[ear].end());
        for (int frame = 0; frame < ears.frames(); ++frame) {
            curve.x.push_back(1000.0 * (frame - arrival) / ears.rate().value);
        }
    }
    return chart;
}

Chart spectrum_chart(const dsp::Signal& ears, int octave_fraction) {
    const dsp::Hertz nyquist{ears.rate().value / 2};
    const dsp::Samples frequencies = dsp::logarithmic_frequencies({10}, nyquist, 96);
    Chart chart{"Spectrum", {"Frequency, Hz", 20, std::min(20000.0, nyquist.value), true}, {"Gain, dB"}, {}};
    double top = lowest_level_db;
    for (int ear = 0; ear < ears.channels(); ++ear) {
        Curve& curve = chart.curves.emplace_back(ear_curve(ears, ear));
        curve.x = frequencies;
        curve.y = dsp::smoothed_magnitude_db(ears[ear], ears.rate(), frequencies, 1.0 / octave_fraction);
        for (double& level : curve.y) level = std::max(level, lowest_level_db);
        top = std::max(top, std::ranges::max(curve.y));
    }
    chart.y.high = 5 * std::ceil(top / 5 + 0.5);
    chart.y.low = chart.y.high - 50;
    return chart;
}

Chart decay_chart(const dsp::Signal& ears) {
    Chart chart{"Decay", {"Time, ms", 0, 10}, {"Level, dB", -70, 2}, {}};
    for (int ear = 0; ear < ears.channels(); ++ear) {
        const dsp::DecayCurve decay(ears[ear], ears.rate());
        const Curve& curve = chart.curves.emplace_back(decay_curve(ear_curve(ears, ear), decay));
        const auto shown = std::ranges::count_if(curve.y, [&](double level) { return level > chart.y.low; });
        if (shown > 0) chart.x.high = std::max(chart.x.high, 1.15 * curve.x[shown - 1]);
        if (std::optional<Curve> fit = decay_fit(ear, decay)) chart.curves.push_back(std::move(*fit));
    }
    return chart;
}

}  // namespace pinna::plots
