#include "app/gui/measuring/import_dialog.hpp"

#include <QCheckBox>
#include <QProgressBar>

#include "app/gui/parts/notice.hpp"
#include "app/gui/parts/path_field.hpp"
#include "app/gui/parts/preferences.hpp"
#include "app/gui/parts/qt_text.hpp"
#include "app/gui/parts/widgets.hpp"
#include "app/io/text/text.hpp"
#include "app/workflow/measuring/deconvolve.hpp"
#include "app/workflow/measuring/import.hpp"

namespace pinna::gui {

ImportDialog::ImportDialog(const io::Path& file, std::function<void(const workflow::Measured&)> on_measured,
                           QWidget* parent)
    : QDialog(parent),
      on_measured_(std::move(on_measured)),
      recording_(new PathField("Recording", PathField::Kind::existing_file, file)),
      excitation_(new PathField("What was played", PathField::Kind::existing_file)),
      speakers_(named<QLineEdit>("Speakers")),
      headphones_(named<QCheckBox>("Headphones", "These are &headphones: left driver, then right")),
      inputs_(named<QLineEdit>("Ears' channels")),
      calibration_(new PathField("Calibration", PathField::Kind::existing_file)),
      folder_(new PathField("Folder", PathField::Kind::folder, suggested_folder("imported"))),
      progress_(named<QProgressBar>("Progress")),
      notice_(new Notice("import notice")),
      start_(primary(button("&Import", this, [this] { start(); }))),
      job_(
          [this](const dsp::Error& error) {
              start_->setEnabled(true);
              progress_->hide();
              notice_->fail(error);
          },
          [this](const workflow::Progress& progress) {
              progress_->setFormat(to_qt(progress.stage));
              progress_->setValue(static_cast<int>(100 * progress.share_done));
          }) {
    setWindowTitle("Import a recording");
    setObjectName("import dialog");
    recording_->setMinimumWidth(fontMetrics().averageCharWidth() * 72);
    excitation_->editor()->setPlaceholderText("Leave it empty if the file holds impulse responses");
    speakers_->setPlaceholderText("In their order, such as FL,FR");
    inputs_->setPlaceholderText("1,2 for left and right; 2,1 swaps them");
    calibration_->editor()->setPlaceholderText("None");
    start_->setDefault(true);
    connect(headphones_, &QCheckBox::toggled, speakers_, &QWidget::setDisabled);

    auto* layout = new QVBoxLayout(this);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->addWidget(card("", form({{"&Recording", recording_},
                                     {"What was &played", excitation_},
                                     {"&Speakers", speakers_},
                                     {" ", headphones_},
                                     {"&Ears' channels", inputs_},
                                     {"&Calibration", calibration_},
                                     {"Sa&ve in", folder_},
                                     {"", appending_hint(*folder_)}})));
    layout->addWidget(progress_);
    layout->addWidget(notice_);
    layout->addWidget(row_of({nullptr, button("Cancel", this, [this] { reject(); }), start_}));
    progress_->hide();
}

void ImportDialog::start() {
    workflow::RecordingSource source;
    try {
        source.recording = recording_->path();
        dsp::require(!source.recording.empty(), "choose the recording");
        source.excitation = excitation_->path();
        source.subject = headphones_->isChecked() ? io::Subject::headphones : io::Subject::speakers;
        if (!headphones_->isChecked()) source.speakers = io::parse_speakers(speakers_->text().toStdString());
        source.inputs = io::parse_channels(inputs_->text().toStdString());
        if (!calibration_->path().empty()) source.calibration = {calibration_->path()};
        dsp::require(!source.excitation.empty() || source.calibration.empty(),
                     "a calibration is taken out of recordings only");
    } catch (const dsp::Error& error) {
        notice_->fail(error);
        return;
    }
    start_->setEnabled(false);
    notice_->say({});
    progress_->show();
    job_.start([this, source, folder = folder_->path()](const workflow::Monitor& monitor) {
        const workflow::ImportRequest responses{
            source.recording, source.speakers, source.subject, folder, true, source.inputs == std::vector{1, 0}};
        return [this, measured = source.excitation.empty() ? workflow::import_responses(responses, monitor)
                                                           : workflow::deconvolve({source, folder, true}, monitor)] {
            on_measured_(measured);
            accept();
        };
    });
}

}  // namespace pinna::gui
