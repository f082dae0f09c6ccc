#include "app/workflow/measuring/recompute.hpp"

#include <algorithm>

#include "app/workflow/measuring/import.hpp"

namespace pinna::workflow {
namespace {

RecordingSource source_of(const io::Path& measurement, const io::RecordingEntry& entry) {
    const io::RecordingSettings& settings = entry.settings;
    const std::optional<dsp::DriftChoice> drift = parse_drift(settings.drift);
    if (!drift) {
        throw io::file_error(measurement, dsp::Code::invalid_measurement,
                             "has a drift setting that is not auto, off or a number.");
    }
    RecordingSource source{.recording = io::measurement_file(measurement, entry.file),
                           .excitation = io::measurement_file(measurement, entry.excitation),
                           .speakers = settings.speakers,
                           .takes = settings.takes,
                           .inputs = settings.channels,
                           .drift = *drift,
                           .loopback = settings.loopback,
                           .subject = settings.subject,
                           .repeat = settings.repeat};
    for (const std::string& file : settings.calibration) {
        source.calibration.push_back(io::measurement_file(measurement, file));
    }
    return source;
}

ImportRequest import_of(const io::Path& measurement, const io::RecordingEntry& entry) {
    return {.file = io::measurement_file(measurement, entry.file),
            .speakers = entry.settings.speakers,
            .subject = entry.settings.subject,
            .folder = {},
            .swap_ears = entry.settings.channels == std::vector{1, 0}};
}

}  // namespace

Measured recompute(const io::Path& measurement, const io::Path& folder, const Monitor& monitor) {
    const io::Manifest manifest = io::read_measurement(measurement);
    if (io::is_measurement(folder)) {
        throw io::file_error(folder, dsp::Code::measurement_exists, "already holds a measurement.",
                             {dsp::Remedy::choose_new_folder});
    }
    Measured all;
    for (const io::RecordingEntry& old : manifest.recordings) {
        io::RecordingEntry entry;
        entry.added = old.added;
        entry.original_name = old.original_name;
        entry.devices = old.devices;
        entry.device_warnings = old.device_warnings;
        entry.device_losses = old.device_losses;
        // What was guessed then comes back as settings, and is a guess still.
        std::ranges::copy_if(old.warnings, std::back_inserter(entry.warnings), [](const dsp::Warning& warning) {
            return warning.code == dsp::Code::speakers_assumed || warning.code == dsp::Code::inputs_assumed;
        });
        io::MeasurementUpdate update(folder, !all.speakers.empty());
        update.inherit(manifest);
        Measured latest = old.excitation.empty()
                              ? import_into(import_of(measurement, old), std::move(entry), update, monitor)
                              : process_recording(source_of(measurement, old), std::move(entry), update, monitor);
        for (MeasuredSpeaker& earlier : all.speakers) {
            const auto same = [&](const MeasuredSpeaker& one) { return one.speaker.name == earlier.speaker.name; };
            if (std::ranges::none_of(latest.speakers, same)) latest.speakers.push_back(std::move(earlier));
        }
        all = std::move(latest);
    }
    all.appended = false;
    all.replaced.clear();
    all.warnings = io::read_measurement(folder).warnings();
    return all;
}

}  // namespace pinna::workflow
