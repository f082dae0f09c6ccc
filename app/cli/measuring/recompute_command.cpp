#include <memory>

#include "app/cli/command.hpp"
#include "app/cli/measuring/measured_output.hpp"
#include "app/workflow/measuring/recompute.hpp"

namespace pinna::cli {

Command recompute_command() {
    const auto folders = std::make_shared<std::pair<std::string, std::string>>();
    return {.name = "recompute",
            .summary = "Compute a measurement again from its own recordings",
            .example = "pinna recompute living-room -o living-room-again",
            .options = {{"DIR", &folders->first, "", "The measurement, which is left as it is", true},
                        {"-o,--out", &folders->second, "DIR", "The new measurement's folder", true}},
            .source = &folders->first,
            .run = [folders](Console& console) {
                print_measured(workflow::recompute(folders->first, folders->second, console.monitor()), console);
            }};
}

}  // namespace pinna::cli
