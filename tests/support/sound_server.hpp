// A private sound server for tests.
#pragma once

#include <optional>

#include "tests/support/process.hpp"
#include "tests/support/scratch.hpp"

namespace pinna::test {

/// A private PulseAudio server with a null sink, and an ALSA configuration that holds nothing else, for this process
/// and its children. Its devices:
///   loop   returns outputs 1 to 4 on inputs 1 to 4, bit for bit
///   mono   has one input and one output
///   a52    has six outputs, at 48 kHz only
/// None is named "default", which PortAudio 19.6 does not expect.
class SoundServer {
public:
    /// Records the first two channels of the loop from its construction on.
    class Tap {
    public:
        Tap();
        [[nodiscard]] dsp::Signal so_far() const;
        /// Waits for what is still on its way.
        dsp::Signal finish();

    private:
        std::filesystem::path file_;
        Process recorder_;
    };

    SoundServer();

    /// The server's folder, which is also the current one.
    [[nodiscard]] const std::filesystem::path& folder() const { return scratch_.path(); }
    void signal(int number) const { server_->signal(number); }

private:
    Scratch scratch_;
    std::optional<Process> server_;
};

}  // namespace pinna::test
