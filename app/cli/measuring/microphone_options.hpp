// The flags about microphones.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "app/cli/command.hpp"
#include "app/io/files.hpp"

namespace pinna::cli {

/// The options that say what the inputs are, shared by `record` and `deconvolve`.
struct MicrophoneOptions {
    std::string inputs;
    std::string loopback_input;
    std::string calibration_list;

    void add_to(std::vector<Option>& options);
    [[nodiscard]] std::optional<int> loopback() const;
    [[nodiscard]] std::vector<io::Path> calibration() const;
};

}  // namespace pinna::cli
