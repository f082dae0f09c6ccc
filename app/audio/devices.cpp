#include "app/audio/devices.hpp"

#include <algorithm>
#include <memory>
#include <set>

#include <fmt/ranges.h>

#include "app/audio/audio_thread.hpp"
#include "app/audio/session.hpp"
#include "app/io/text/text.hpp"
#include "dsp/core/series.hpp"

namespace pinna::audio {
namespace {

int channels_in(const Device& device, Role role) {
    return role == Role::input ? device.inputs : device.outputs;
}

const char* noun(Role role) {
    return role == Role::input ? "input" : "output";
}

template <class Predicate>
std::vector<int> indices_where(const std::vector<Device>& devices, Predicate holds) {
    std::vector<int> indices;
    for (int i = 0; i < dsp::length(devices); ++i) {
        if (holds(devices[i])) indices.push_back(i);
    }
    return indices;
}

std::set<std::string> quoted_names(const std::vector<Device>& devices, const std::vector<int>& indices) {
    std::set<std::string> names;
    for (const int index : indices) names.insert(fmt::format("\"{}\"", devices[index].name));
    return names;
}

std::vector<int> devices_called(const std::vector<Device>& devices, const std::string& name, Role role) {
    if (name.empty()) {
        return indices_where(devices, [&](const Device& device) {
            return role == Role::input ? device.default_input : device.default_output;
        });
    }
    std::vector<int> exact = indices_where(devices, [&](const Device& device) { return device.name == name; });
    if (!exact.empty()) return exact;
    return indices_where(devices, [&](const Device& device) {
        return channels_in(device, role) > 0 &&
               io::lower_case(device.name).find(io::lower_case(name)) != std::string::npos;
    });
}

dsp::Error missing_device(const std::vector<Device>& devices, const std::string& name, Role role) {
    const std::set<std::string> usable = quoted_names(
        devices, indices_where(devices, [&](const Device& device) { return channels_in(device, role) > 0; }));
    const std::string which =
        name.empty() ? fmt::format("default {} device", noun(role)) : fmt::format("{} device \"{}\"", noun(role), name);
    using dsp::Remedy;
    const bool input = role == Role::input;
    dsp::Problem problem{dsp::Code::device_missing, fmt::format("there is no {}.", which)};
    if (!name.empty() && name.find_first_not_of("0123456789,") == std::string::npos) {
        problem.remedies.emplace_back(input ? Remedy::give_inputs_as_channels : Remedy::give_outputs_as_channels);
    } else {
        problem.cause += " Check that it is plugged in and not held by another program.";
    }
    if (usable.empty()) {
        problem.cause += " None is available at all.";
        problem.remedies.emplace_back(Remedy::try_simulation);
    } else {
        problem.remedies.emplace_back(input ? Remedy::choose_input : Remedy::choose_output,
                                      fmt::to_string(fmt::join(usable, ", ")));
    }
    return dsp::Error(std::move(problem));
}

}  // namespace

std::vector<Device> list_devices() {
    const auto devices = std::make_shared<std::vector<Device>>();
    if (!run_on_audio_thread([devices] { *devices = Session().devices(); }, opening_deadline)) {
        throw dsp::Error(dsp::Code::device_unresponsive,
                         "the sound system does not answer. Restart it, and try again.");
    }
    return *devices;
}

int choose_device(const std::vector<Device>& devices, const std::string& name, Role role, int channels,
                  const std::string& host_api) {
    const std::vector<int> candidates = devices_called(devices, name, role);
    if (candidates.empty()) throw missing_device(devices, name, role);
    if (const std::set<std::string> names = quoted_names(devices, candidates); names.size() > 1) {
        throw dsp::Error(dsp::Code::device_ambiguous,
                         fmt::format("\"{}\" fits several {} devices: {}. Give more of the name.", name, noun(role),
                                     fmt::join(names, ", ")));
    }
    const int chosen = *std::ranges::max_element(candidates, {}, [&](int index) {
        return std::pair(channels_in(devices[index], role) >= channels, devices[index].host_api == host_api);
    });
    const int available = channels_in(devices[chosen], role);
    if (available >= channels) return chosen;
    const dsp::Remedy for_input = available == 1 ? dsp::Remedy::use_one_microphone : dsp::Remedy::change_inputs;
    throw dsp::Error(dsp::Code::device_channels,
                     fmt::format("\"{}\" has {} {}{}, and channel {} is needed.", devices[chosen].name, available,
                                 noun(role), available == 1 ? "" : "s", channels),
                     {role == Role::input ? for_input : dsp::Remedy::change_outputs});
}

}  // namespace pinna::audio
