#include "app/cli/command.hpp"
#include "app/io/platform.hpp"

int main(int argc, char** argv) {
    using namespace pinna::cli;
    pinna::io::platform::reuse_large_allocations();
    return run_command_line(
        {demo_command(), devices_command(), record_command(), sweep_command(), deconvolve_command(),
         recompute_command(), analyze_command(), export_command(), kernel_command(), blur_command()},
        argc, argv);
}
