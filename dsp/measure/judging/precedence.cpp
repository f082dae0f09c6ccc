#include "dsp/measure/judging/precedence.hpp"

#include <algorithm>
#include <array>

namespace pinna::dsp {

std::vector<Warning> reconcile(std::vector<Warning> signs, const Assessment& assessment) {
    const auto has_any = [&](std::initializer_list<Code> codes) {
        return std::ranges::any_of(codes, [&](Code code) { return has_code(signs, code); });
    };
    if (has_any({Code::excitation_cut, Code::excitation_mismatch, Code::dead_channel, Code::dropout})) return signs;

    const std::optional<Warning>& fault = assessment.fault;
    // A loud noise may clip, and is then the cause.
    const bool clipping_explains =
        has_code(signs, Code::clipped) && !(assessment.witnessed() && fault && fault->code == Code::disturbed);
    for (Warning& sign : signs) {
        if (!assessment.witnessed() || (sign.code != Code::clipped && sign.code != Code::take_rejected)) continue;
        sign.own_grade = fault && sign.code == Code::clipped ? fault->grade() : Grade::good;
        if (fault) continue;
        sign.cause += " That did no harm: the response agrees with its witness chirp.";
        sign.remedies.clear();
    }
    if (fault) {
        // Noise and a moving gain both pass for a decay that goes on.
        std::erase_if(signs, [&](const Warning& sign) {
            return (sign.code == Code::tail_cut && fault->code != Code::unconfirmed) ||
                   (sign.code == Code::low_snr && fault->code == Code::disturbed && assessment.witnessed()) ||
                   sign.code == Code::disturbed || (sign.code == Code::clipped && !clipping_explains);
        });
        if (!clipping_explains) signs.push_back(*fault);
    } else if (assessment.noisy_band && !has_any({Code::low_snr, Code::tail_cut})) {
        signs.push_back(*assessment.noisy_band);
    }
    return signs;
}

}  // namespace pinna::dsp
