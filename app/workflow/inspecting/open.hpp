// Opening responses to look at or to hear.
#pragma once

#include "app/io/measurement/response_set.hpp"

namespace pinna::workflow {

/// Reads responses to look at or to hear. A measurement was checked when it was made, and a file is checked now.
io::ResponseSet open_responses(const io::Path& path, const std::vector<io::Speaker>& speakers = {});

/// What is plainly wrong with responses from elsewhere: their sides, an ear without sound, or no response at all.
std::vector<dsp::Warning> faults_of_file(const io::ResponseSet& set);

}  // namespace pinna::workflow
