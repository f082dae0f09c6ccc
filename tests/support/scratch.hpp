// A folder that lasts as long as one test.
#pragma once

#include <filesystem>
#include <map>
#include <string>

#include "dsp/core/signal.hpp"

namespace pinna::test {

/// A new, empty folder that is the current one until it is removed again.
class Scratch {
public:
    Scratch();
    ~Scratch();
    Scratch(const Scratch&) = delete;
    Scratch& operator=(const Scratch&) = delete;

    [[nodiscard]] const std::filesystem::path& path() const { return path_; }

private:
    std::filesystem::path previous_;
    std::filesystem::path path_;
};

std::string bytes_of(const std::filesystem::path& file);

/// A hash of every file below a folder, by relative path; 0 for a folder.
std::map<std::string, std::size_t> contents_of(const std::filesystem::path& folder);

dsp::Signal read_all(const std::filesystem::path& sound_file);

}  // namespace pinna::test
