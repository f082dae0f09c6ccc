// The one thread on which PortAudio is called.
#pragma once

#include <chrono>
#include <functional>

namespace pinna::audio {

/// Runs a task on the one thread that calls PortAudio, and rethrows what it throws.
///
/// Any PortAudio call can hang on a device that has gone. So this gives up after `deadline` and returns false; the
/// task may still run later, and must own what it touches.
[[nodiscard]] bool run_on_audio_thread(std::function<void()> task, std::chrono::seconds deadline);

}  // namespace pinna::audio
