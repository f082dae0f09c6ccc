#include "app/gui/record_dialog.hpp"

#include <QDialogButtonBox>
#include <QFormLayout>
#include <QProgressBar>
#include <QPushButton>
#include <QVBoxLayout>

#include "app/gui/level_bar.hpp"
#include "app/gui/notice.hpp"
#include "app/gui/qt_text.hpp"
#include "app/gui/record_form.hpp"

namespace pinna::gui {

RecordDialog::RecordDialog(std::function<void(const workflow::Measured&)> on_measured, QWidget* parent)
    : QDialog(parent),
      on_measured_(std::move(on_measured)),
      form_(new RecordForm),
      meters_{new LevelBar(0), new LevelBar(1)},
      progress_(new QProgressBar),
      notice_(new Notice("record notice")),
      refresh_(new QPushButton("&Refresh devices")),
      start_(new QPushButton("&Start")),
      stop_(new QPushButton),
      listing_([this](const dsp::Error& error) { notice_->fail(error); }),
      recording_(
          [this](const dsp::Error& error) {
              show_recording(false);
              notice_->fail(error);
          },
          [this](const workflow::Progress& progress) { show_progress(progress); }) {
    setWindowTitle("Measure");
    setObjectName("record dialog");
    start_->setObjectName("start");
    stop_->setObjectName("stop");
    meters_[0]->setObjectName("left meter");

    auto* live = new QFormLayout;
    live->addRow("Left ear", meters_[0]);
    live->addRow("Right ear", meters_[1]);
    live->addRow(progress_);
    auto* buttons = new QDialogButtonBox;
    buttons->addButton(refresh_, QDialogButtonBox::ResetRole);
    buttons->addButton(start_, QDialogButtonBox::AcceptRole);
    buttons->addButton(stop_, QDialogButtonBox::RejectRole);
    connect(refresh_, &QPushButton::clicked, this, &RecordDialog::refresh_devices);
    connect(buttons, &QDialogButtonBox::accepted, this, &RecordDialog::start);
    connect(buttons, &QDialogButtonBox::rejected, this, &RecordDialog::reject);

    auto* layout = new QVBoxLayout(this);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->setSpacing(12);
    layout->addWidget(form_);
    layout->addLayout(live);
    layout->addWidget(notice_);
    layout->addWidget(buttons);
    show_recording(false);
    refresh_devices();
}

void RecordDialog::reject() {
    if (recording_.running()) {
        recording_.cancel();
    } else {
        QDialog::reject();
    }
}

void RecordDialog::refresh_devices() {
    start_->setEnabled(false);
    listing_.start([this](const workflow::Monitor&) {
        return [this, devices = audio::list_devices()] {
            form_->set_devices(devices);
            start_->setEnabled(!devices.empty());
            start_->setDefault(true);
            if (devices.empty()) {
                notice_->warn({{"device-missing", "No sound devices were found. Plug one in and refresh."}});
            } else {
                notice_->inform("Turn the volume low for the first run, then sit still and quiet until it ends.");
            }
        };
    });
}

void RecordDialog::start() {
    try {
        recording_.start([this, request = form_->request(), card = form_->card()](const workflow::Monitor& monitor) {
            return [this, measured = workflow::record(request, card, monitor)] {
                on_measured_(measured);
                accept();
            };
        });
    } catch (const dsp::Error& error) {
        notice_->fail(error);
        return;
    }
    notice_->inform("Sit still. Escape stops the sound at once.");
    show_recording(true);
}

void RecordDialog::show_progress(const workflow::Progress& progress) {
    progress_->setFormat(to_qt(progress.stage));
    progress_->setValue(static_cast<int>(100 * progress.share_done));
    for (std::size_t ear = 0; ear < meters_.size(); ++ear) {
        meters_.at(ear)->set_reading(ear < progress.meters.size() ? progress.meters[ear] : dsp::MeterReading());
    }
}

void RecordDialog::show_recording(bool recording) {
    for (QWidget* control : std::initializer_list<QWidget*>{form_, refresh_, start_}) control->setEnabled(!recording);
    stop_->setText(recording ? "Stop" : "Close");
    if (recording) stop_->setFocus();
    show_progress({recording ? "Starting" : "Ready", 0, {}});
}

}  // namespace pinna::gui
