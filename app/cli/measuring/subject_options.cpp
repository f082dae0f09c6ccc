#include "app/cli/measuring/subject_options.hpp"

namespace pinna::cli {

void SubjectOptions::add_to(std::vector<Option>& options) {
    options.insert(options.end(),
                   {{"--headphones", &headphones, "", "Headphones, not speakers: the left driver, then the right"},
                    {"--reseated", &reseated, "", "With --headphones --append: average with the seatings before"},
                    {"--append", &append, "", "Add to an existing measurement"}});
}

io::Subject SubjectOptions::subject() const {
    if (reseated && !(headphones && append)) {
        throw dsp::Error(dsp::Code::usage, "--reseated goes with --headphones --append");
    }
    if (!headphones) return io::Subject::speakers;
    return reseated ? io::Subject::reseated_headphones : io::Subject::headphones;
}

}  // namespace pinna::cli
