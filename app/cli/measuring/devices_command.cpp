#include <nlohmann/json.hpp>

#include "app/audio/devices.hpp"
#include "app/cli/command.hpp"
#include "app/cli/output/console.hpp"
#include "app/cli/output/table.hpp"

namespace pinna::cli {
namespace {

const char* default_roles(const audio::Device& device) {
    if (device.default_input) return device.default_output ? "input, output" : "input";
    return device.default_output ? "output" : "";
}

void run_devices(Console& console) {
    Json list = Json::array();
    std::vector<Row> rows{{"name", "host API", "default for", "inputs", "outputs", "rate, Hz"}};
    for (const audio::Device& device : audio::list_devices()) {
        list.push_back({{"name", device.name},
                        {"host_api", device.host_api},
                        {"inputs", device.inputs},
                        {"outputs", device.outputs},
                        {"default_rate_hz", std::lround(device.default_rate.value)},
                        {"default_input", device.default_input},
                        {"default_output", device.default_output}});
        rows.push_back({device.name, device.host_api, default_roles(device), std::to_string(device.inputs),
                        std::to_string(device.outputs), cell(device.default_rate.value, 0)});
    }
    const char* none = "No sound devices were found. Plug one in, or try `pinna demo`, which needs none.\n";
    console.result({{"devices", list}}, list.empty() ? none : format_table(rows, 3), {});
}

}  // namespace

Command devices_command() {
    return {.name = "devices",
            .summary = "List the sound devices",
            .example = "pinna devices",
            .options = {},
            .source = nullptr,
            .run = run_devices};
}

}  // namespace pinna::cli
