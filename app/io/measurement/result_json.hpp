// The results that look the same in measurement.json and in the output of commands.
#pragma once

#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "dsp/core/errors.hpp"
#include "dsp/measure/deconvolving/distortion.hpp"
#include "dsp/measure/judging/verdict.hpp"

namespace pinna::io {

using Json = nlohmann::ordered_json;

/// Each is its code and the message that the command line prints, with its grade if that is not the code's.
Json warnings_json(const std::vector<dsp::Warning>& warnings);
/// Takes each message apart again. Written anew, it reads as it did.
std::vector<dsp::Warning> warnings_from(const Json& list);
Json verdict_json(const dsp::Verdict& verdict);

/// Null for none.
Json agreement_json(const std::optional<dsp::Agreement>& agreement);
std::optional<dsp::Agreement> agreement_from(const Json& json);

Json distortion_json(const dsp::Distortion& distortion);
dsp::Distortion distortion_from(const Json& json);

}  // namespace pinna::io
