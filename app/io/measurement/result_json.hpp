// The results that look the same in measurement.json and in the output of commands.
#pragma once

#include <vector>

#include <nlohmann/json_fwd.hpp>

#include "dsp/core/errors.hpp"
#include "dsp/measure/deconvolving/distortion.hpp"

namespace pinna::io {

using Json = nlohmann::ordered_json;

/// Each is its code and the message that the command line prints.
Json warnings_json(const std::vector<dsp::Warning>& warnings);
/// Takes each message apart again. Written anew, it reads as it did.
std::vector<dsp::Warning> warnings_from(const Json& list);
Json verdict_json(const std::vector<dsp::Warning>& warnings);

Json distortion_json(const dsp::Distortion& distortion);
dsp::Distortion distortion_from(const Json& json);

}  // namespace pinna::io
