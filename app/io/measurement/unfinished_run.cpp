#include "app/io/measurement/unfinished_run.hpp"

#include <algorithm>

#include "app/io/measurement/measurement_folder.hpp"
#include "app/io/text/text.hpp"

namespace pinna::io {
namespace {

constexpr const char* note_ending = ".unfinished.json";

Path note_of(const Path& folder, const RecordingEntry& run) {
    return (folder / run.file).replace_extension(note_ending);
}

}  // namespace

void mark_unfinished(const Path& folder, const RecordingEntry& run) {
    write_file(note_of(folder, run), to_json_text(run));
}

void unmark_unfinished(const Path& folder, const RecordingEntry& run) {
    std::error_code ignored;
    std::filesystem::remove(note_of(folder, run), ignored);
}

std::vector<RecordingEntry> unfinished_runs(const Path& folder) {
    std::vector<RecordingEntry> runs;
    std::error_code ignored;
    for (const auto& file : std::filesystem::directory_iterator(folder / recordings_name, ignored)) {
        if (!file.path().string().ends_with(note_ending)) continue;
        try {
            RecordingEntry run = parse_recording(read_text(file));
            const bool used =
                is_measurement(folder) &&
                std::ranges::count(parse_manifest(read_text(measurement_file(folder, manifest_name))).recordings,
                                   run.file, &RecordingEntry::file) > 0;
            if (!used && is_present(folder / run.file)) runs.push_back(std::move(run));
        } catch (const dsp::Error&) {
            continue;
        }
    }
    std::ranges::sort(runs, {}, &RecordingEntry::file);
    return runs;
}

}  // namespace pinna::io
