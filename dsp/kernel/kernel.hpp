// A radial kernel as a sum of complex Gaussians.
#pragma once

#include <complex>
#include <vector>

namespace pinna::dsp {

/// exp(-a r^2) (A cos(b r^2) + B sin(b r^2)): a real mix of the complex Gaussian g(r) = exp((-a + ib) r^2).
/// Since g(x) g(y) = g(r), it is both round and separable (Olli Niemitalo, 2010).
struct Component {
    /// a
    double decay = 0;
    /// b
    double phase_rate = 0;
    /// A
    double cos_weight = 0;
    /// B
    double sin_weight = 0;

    /// g at r^2.
    [[nodiscard]] std::complex<double> gaussian(double r2) const {
        return std::polar(std::exp(-decay * r2), phase_rate * r2);
    }
    /// The component is the real part of weight() * gaussian().
    [[nodiscard]] std::complex<double> weight() const { return {cos_weight, -sin_weight}; }
};

/// A round kernel as a sum of components. Its unit of length is the radius that a filter is given.
struct Kernel {
    std::vector<Component> components;
    /// A filter samples the kernel on the square |x|, |y| <= reach, and takes it as zero outside.
    double reach = 0;
    /// Whether it is nowhere below zero, so that its samples are a probability distribution.
    bool non_negative = false;

    [[nodiscard]] double at_squared_radius(double r2) const;
    [[nodiscard]] double at(double radius) const { return at_squared_radius(radius * radius); }
    /// No value at this r^2 or beyond is greater in magnitude.
    [[nodiscard]] double envelope(double r2) const;
};

/// The kernel with its reach extended until what lies outside cannot change a filtered map by 1e-4 of its range.
/// A non-negative kernel keeps its reach: out there it is only the Gaussian that lifts it, which no one wants.
Kernel with_ripple_in_reach(Kernel kernel);

/// The radius is the standard deviation.
Kernel gaussian_kernel();

}  // namespace pinna::dsp
