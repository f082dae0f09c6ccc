#pragma once

#include <QDialog>
#include <array>
#include <functional>

#include "app/gui/job.hpp"
#include "app/workflow/process.hpp"

class QProgressBar;
class QPushButton;

namespace pinna::gui {

class LevelBar;
class Notice;
class RecordForm;

/// Sets up and runs a recording. It closes itself once the measurement is saved.
class RecordDialog : public QDialog {
public:
    RecordDialog(std::function<void(const workflow::Measured&)> on_measured, QWidget* parent);

    /// While recording, Escape and the close button stop the sound and leave the dialog open.
    void reject() override;

private:
    void refresh_devices();
    void start();
    void show_progress(const workflow::Progress& progress);
    void show_recording(bool recording);

    std::function<void(const workflow::Measured&)> on_measured_;
    RecordForm* form_;
    std::array<LevelBar*, 2> meters_;
    QProgressBar* progress_;
    Notice* notice_;
    QPushButton* refresh_;
    QPushButton* start_;
    QPushButton* stop_;
    Job listing_;
    Job recording_;
};

}  // namespace pinna::gui
