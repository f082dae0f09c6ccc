#include "app/workflow/editing/notes.hpp"

#include <tuple>

#include "app/io/measurement/measurement_update.hpp"

namespace pinna::workflow {

void check_notes(const std::string& notes) {
    // With more, the manifest could pass the limit on text files and no longer open.
    dsp::require(notes.size() <= 1000000, "notes may take up to 1 MB");
}

void save_annotations(const io::Path& measurement, const io::Annotations& annotations) {
    check_notes(annotations.notes);
    io::MeasurementUpdate update(measurement);
    update.manifest().annotations = annotations;
    update.commit(std::nullopt);
}

}  // namespace pinna::workflow
