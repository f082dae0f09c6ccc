#include <memory>

#include <nlohmann/json.hpp>

#include "app/cli/command.hpp"
#include "app/cli/output/console.hpp"
#include "app/plots/report.hpp"
#include "app/workflow/inspecting/open.hpp"

namespace pinna::cli {
namespace {

struct ReportArguments {
    std::string path;
    std::string file;
};

void run_report(const ReportArguments& arguments, Console& console) {
    const auto set = std::make_shared<const io::ResponseSet>(workflow::open_responses(arguments.path));
    const plots::Offscreen qt;
    plots::write_report(arguments.file, set, console.monitor());
    console.result({{"file", arguments.file}}, "Wrote " + arguments.file + "\n", set->warnings);
}

}  // namespace

Command report_command() {
    const auto arguments = std::make_shared<ReportArguments>();
    return {.name = "report",
            .summary = "Write one HTML page with the verdict, tables and plots",
            .example = "pinna report living-room -o living-room.html",
            .options = {{"PATH", &arguments->path, "", "A measurement, or a file of impulse responses", true},
                        {"-o,--out", &arguments->file, "FILE", "The page to write", true}},
            .source = &arguments->path,
            .run = [arguments](Console& console) { run_report(*arguments, console); }};
}

}  // namespace pinna::cli
