#include "app/workflow/calibration.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "app/io/curve_text.hpp"

namespace pinna::workflow {

Calibration::Calibration(const std::vector<io::Path>& files, int microphones) {
    dsp::require(dsp::length(files) <= microphones,
                 fmt::format("{} calibration files are too many for {} microphone(s)", files.size(), microphones));
    double offset_db = 0;
    for (const io::Path& file : files) {
        const dsp::GainCurve curve = io::read_curve(file);
        // No microphone is 20 dB off at 1 kHz, so the levels are absolute. One offset serves both ears, to keep their
        // balance.
        const double at_1_khz = curve.at({1000}).value;
        if (std::abs(at_1_khz - offset_db) > 20) {
            offset_db = at_1_khz;
            warnings_.push_back(
                {"calibration-offset",
                 fmt::format("{} reads {:.1f} dB at 1 kHz, which was taken as 0 dB.", file.string(), at_1_khz)});
        }
        for (double& level : corrections_.emplace_back(curve).levels_db) level = offset_db - level;
    }
}

dsp::Signal Calibration::applied_to(dsp::Signal response) const {
    for (int ear = 0; ear < response.channels() && !corrections_.empty(); ++ear) {
        const dsp::GainCurve& correction = corrections_[std::min(ear, dsp::length(corrections_) - 1)];
        std::ranges::copy(dsp::apply_minimum_phase(response[ear], response.rate(), correction), response[ear].begin());
    }
    return response;
}

}  // namespace pinna::workflow
