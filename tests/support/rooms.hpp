// Small sets of responses for tests of the application.
#pragma once

#include <string>

#include "app/io/measurement/response_set.hpp"
#include "tests/support/signals.hpp"

namespace pinna::test {

/// A short, different response for each speaker in the list, all on one time axis, with no noise. The nearer ear hears
/// it first and louder.
io::ResponseSet speakers_in_memory(const std::string& speakers);

/// Their ear pairs in turn.
dsp::Signal ear_pairs_of(const io::ResponseSet& set);

/// Imports such a set into the measurement `folder`, through the command line.
io::ResponseSet import_speakers(const std::string& speakers, const std::string& folder = "m");

}  // namespace pinna::test
