// The flags for headphones and for appending.
#pragma once

#include <vector>

#include "app/cli/command.hpp"
#include "app/io/measurement/manifest.hpp"

namespace pinna::cli {

/// The options that say what is measured and whether it joins a measurement, shared by all commands that make one.
struct SubjectOptions {
    bool headphones = false;
    bool reseated = false;
    bool append = false;

    void add_to(std::vector<Option>& options);
    [[nodiscard]] io::Subject subject() const;
};

}  // namespace pinna::cli
