// Other people's recordings, where they are at hand.
#pragma once

#include <filesystem>
#include <optional>

namespace pinna::test {

/// The folder of other people's recordings. If it is not there, this tells CTest that the test is skipped.
std::optional<std::filesystem::path> real_data_or_skip();

}  // namespace pinna::test
