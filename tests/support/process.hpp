// Running Pinna's programs from a test.
#pragma once

#include <chrono>
#include <cstdio>
#include <functional>
#include <string>
#include <vector>

#include <nlohmann/json_fwd.hpp>

namespace pinna::test {

using Words = std::vector<std::string>;

struct Outcome {
    /// The exit status, or minus the signal that ended the process.
    int status = 0;
    std::string out;
    std::string err;
    double peak_megabytes = 0;
};

/// A child process with no input, whose output is collected. It is killed if it is still running in the end.
class Process {
public:
    /// With `terminal`, its standard error is a pseudo-terminal.
    explicit Process(const Words& command, bool terminal = false);
    ~Process();
    Process(const Process&) = delete;
    Process& operator=(const Process&) = delete;

    void signal(int number) const;
    /// Throws if it has not ended by the deadline.
    Outcome wait(std::chrono::seconds deadline = std::chrono::seconds(90));

private:
    std::FILE* out_;
    std::FILE* err_;
    int terminal_ = -1;
    int pid_ = 0;
};

/// The command line that runs the built `pinna` with these arguments, which are split at spaces.
Words pinna_command(const std::string& arguments, const Words& more = {});

/// The command with the fault injector preloaded, and a setting of it such as "PINNA_FULL_AT=3".
Words with_fault(const std::string& setting, Words command);

Outcome run_pinna(const std::string& arguments, const Words& more = {});

/// The JSON of a run, which must succeed without a word on standard error.
nlohmann::json pinna_json(const std::string& arguments, const Words& more = {});

/// Polls for up to 30 s.
bool eventually(const std::function<bool()>& holds);

}  // namespace pinna::test
