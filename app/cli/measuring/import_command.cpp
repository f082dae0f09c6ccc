#include <memory>

#include "app/cli/measuring/measured_output.hpp"
#include "app/cli/measuring/subject_options.hpp"
#include "app/workflow/measuring/import.hpp"

namespace pinna::cli {
namespace {

struct ImportArguments {
    std::string file;
    std::string folder;
    std::string speakers;
    bool swap_ears = false;
    SubjectOptions subject;
};

void run_import(const ImportArguments& arguments, Console& console) {
    const workflow::ImportRequest request{.file = arguments.file,
                                          .speakers = io::parse_speakers(arguments.speakers),
                                          .subject = arguments.subject.subject(),
                                          .folder = arguments.folder,
                                          .append = arguments.subject.append,
                                          .swap_ears = arguments.swap_ears};
    print_measured(workflow::import_responses(request, console.monitor()), console);
}

}  // namespace

Command import_command() {
    const auto arguments = std::make_shared<ImportArguments>();
    std::vector<Option> options{
        {"FILE", &arguments->file, "", "Mono, stereo, true stereo, HeSuVi, Impulcifer's hrir.wav or SOFA", true},
        {"-o,--out", &arguments->folder, "DIR", "The measurement's folder", true},
        {"--speakers", &arguments->speakers, "FL,FR", "Read the channels as these ear pairs, or pick these from SOFA"},
        {"--swap-ears", &arguments->swap_ears, "", "The file holds the right ear first"}};
    arguments->subject.add_to(options);
    return {.name = "import",
            .summary = "Make a measurement from impulse responses made elsewhere",
            .example = "pinna import hesuvi.wav -o living-room",
            .options = std::move(options),
            .source = &arguments->file,
            .run = [arguments](Console& console) { run_import(*arguments, console); }};
}

}  // namespace pinna::cli
