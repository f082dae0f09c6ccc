// The way from a recording on disk to a stored measurement.
#pragma once

#include <optional>
#include <vector>

#include "app/io/measurement/measurement_update.hpp"
#include "app/workflow/measuring/recording_source.hpp"

namespace pinna::workflow {

/// The two passes of headphones, which play like FL and FR.
std::vector<io::Speaker> headphone_drivers();
/// "FL", or for headphones "left driver".
std::string pass_name(const io::Speaker& speaker, io::Subject subject);

struct MeasuredSpeaker {
    io::Speaker speaker;
    /// How many were used.
    int takes = 0;
    dsp::Seconds duration;
    /// Of the worse ear.
    std::optional<dsp::Decibels> peak_to_noise;
    std::optional<dsp::Distortion> distortion;
    std::optional<dsp::Agreement> agreement = std::nullopt;
};

/// What a recording added to a measurement.
struct Measured {
    io::Path folder;
    /// The speakers that got a response.
    std::vector<MeasuredSpeaker> speakers;
    std::optional<double> drift_ppm;
    std::vector<dsp::Warning> warnings;
    bool drift_left_in = false;
    /// Whether it joined a measurement that was there, and which of that one's responses it superseded.
    bool appended = false;
    std::vector<std::string> replaced = {};
    /// Of the whole measurement.
    bool headphones_only = false;
    std::optional<io::RecordingDevices> devices = std::nullopt;
    /// The speakers, or "headphones", whose earlier response stays because this one is no better.
    std::vector<std::string> held_back = {};
    /// Its id in the measurement.
    int recording = 0;

    [[nodiscard]] dsp::Verdict verdict() const;
    /// Takes in what a later recording added to the same measurement.
    void absorb(Measured later);
};

/// Copies a recording's files into the measurement as `stem`, `stem`-2 and so on, and notes them in `entry`.
void keep_tracks(const std::vector<io::Path>& files, const std::string& stem, io::RecordingEntry& entry,
                 io::MeasurementUpdate& update);

/// Whether the entry's settings ask for this speaker. If not, the warnings about it are dropped.
bool is_wanted(const std::string& name, io::RecordingEntry& entry);

/// Whether the response that is there is to stay. That is noted in `measured`.
bool is_held_back(const std::string& name, const io::RecordingEntry& entry, io::MeasurementUpdate& update,
                  Measured& measured);

/// Commits a recording, and completes `measured` with its warnings and with what it changed.
void commit_measured(io::RecordingEntry entry, io::MeasurementUpdate& update, Measured& measured);

/// The path that every recording takes, wherever it was made: finds the passes, computes the responses and commits
/// them with the two files. `entry` brings what is known about how the recording was made.
Measured process_recording(RecordingSource source, io::RecordingEntry entry, io::MeasurementUpdate& update,
                           const Monitor& monitor);

}  // namespace pinna::workflow
