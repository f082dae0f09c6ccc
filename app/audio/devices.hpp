// The sound devices, and choosing one by name.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "dsp/core/units.hpp"

namespace pinna::audio {

struct Device {
    std::string name;
    std::string host_api;
    int inputs = 0;
    int outputs = 0;
    dsp::Hertz default_rate;
    bool default_input = false;
    bool default_output = false;
};

/// The devices as they are now.
std::vector<Device> list_devices();

enum class Role : std::uint8_t { input, output };

/// The index of the device with that name, or else the one whose name contains it in any letter case; the default
/// for an empty name. It must have `channels` channels in that role. Among namesakes, one on `host_api` is preferred.
int choose_device(const std::vector<Device>& devices, const std::string& name, Role role, int channels,
                  const std::string& host_api = {});

}  // namespace pinna::audio
