// Single-precision FFTW, for the code that plans and runs its own transforms.
#pragma once

#include <cstddef>
#include <functional>
#include <memory>

#include <fftw3.h>

namespace pinna::dsp {

struct FloatPlanDestroyer {
    void operator()(fftwf_plan plan) const;
};
using FloatPlan = std::unique_ptr<fftwf_plan_s, FloatPlanDestroyer>;

/// Runs one of FFTW's planners under the lock that they need. Only execution is thread-safe.
FloatPlan make_plan(const std::function<fftwf_plan()>& make);

/// Uninitialised, and aligned for any vector. FFTW's own allocator is not documented as thread-safe.
class FloatBuffer {
public:
    explicit FloatBuffer(std::size_t count);
    [[nodiscard]] float* floats(std::size_t first = 0) const { return floats_.get() + first; }
    [[nodiscard]] fftwf_complex* bins(std::size_t first_float = 0) const {
        return reinterpret_cast<fftwf_complex*>(floats(first_float));
    }

private:
    std::unique_ptr<float, void (*)(float*)> floats_;
};

}  // namespace pinna::dsp
