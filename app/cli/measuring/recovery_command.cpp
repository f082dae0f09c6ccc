#include "app/cli/measuring/recovery_command.hpp"

#include <fmt/core.h>

#include "app/io/text/text.hpp"

namespace pinna::cli {

std::string recovery_command(const workflow::DeconvolveRequest& request) {
    const workflow::RecordingSource& source = request.source;
    std::string command =
        fmt::format("pinna deconvolve {} --excitation {} -o {}", io::shell_word(source.recording.string()),
                    io::shell_word(source.excitation.string()), io::shell_word(request.folder.string()));
    if (request.append) command += " --append";
    if (source.subject != io::Subject::speakers) command += " --headphones";
    if (source.subject == io::Subject::reseated_headphones) command += " --reseated";
    if (source.loopback) command += fmt::format(" --loopback {}", *source.loopback + 1);
    std::string curves;
    for (const io::Path& curve : source.calibration) curves += (curves.empty() ? "" : ",") + curve.string();
    return curves.empty() ? command : command + " --mic-cal " + io::shell_word(curves);
}

}  // namespace pinna::cli
