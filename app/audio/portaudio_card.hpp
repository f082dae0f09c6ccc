// A sound card made of real devices.
#pragma once

#include <string>

#include "app/audio/sound_card.hpp"

namespace pinna::audio {

/// Real devices, by name or part of one; empty means the system's default. No call on the card hangs: a device
/// that stops answering gives an error that names it.
CardOpener portaudio_card(std::string input, std::string output);

}  // namespace pinna::audio
