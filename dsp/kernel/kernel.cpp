#include "dsp/kernel/kernel.hpp"

#include <algorithm>
#include <cmath>

#include "dsp/core/series.hpp"
#include "dsp/core/units.hpp"

namespace pinna::dsp {

double Kernel::at_squared_radius(double r2) const {
    double total = 0;
    for (const Component& component : components) total += (component.weight() * component.gaussian(r2)).real();
    return total;
}

double Kernel::envelope(double r2) const {
    double total = 0;
    for (const Component& component : components) {
        total += std::abs(component.weight()) * std::exp(-component.decay * r2);
    }
    return total;
}

Kernel with_ripple_in_reach(Kernel kernel) {
    if (kernel.non_negative) return kernel;
    const double step = kernel.reach / 200;
    // The weight of each thin ring, out to where nothing is left.
    Samples rings;
    for (double radius = step / 2; radius < kernel.reach || kernel.envelope(square(radius)) > 1e-9 * kernel.envelope(0);
         radius += step) {
        rings.push_back(radius * kernel.at(radius));
    }
    const auto worst_change = [&] {
        double positive = 0;
        double negative = 0;
        for (int i = static_cast<int>(kernel.reach / step); i < length(rings); ++i) {
            const double share_outside =
                std::min(1.0, 4 / pi * std::acos(std::min(1.0, kernel.reach / ((i + 0.5) * step))));
            (rings[i] > 0 ? positive : negative) += share_outside * std::abs(rings[i]);
        }
        return std::max(positive, negative);
    };
    // With room to spare, since a filter sums samples where this integrates.
    const double allowed = 5e-5 * std::abs(sum(rings));
    while (worst_change() > allowed) kernel.reach += 5 * step;
    return kernel;
}

Kernel gaussian_kernel() {
    // Beyond 4.5 standard deviations lies about 1e-5 of the weight.
    return {.components = {{.decay = 0.5, .phase_rate = 0, .cos_weight = 1, .sin_weight = 0}},
            .reach = 4.5,
            .non_negative = true};
}

}  // namespace pinna::dsp
