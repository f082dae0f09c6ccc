#include "app/gui/record_form.hpp"

#include <QComboBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QGridLayout>
#include <QGroupBox>
#include <QLabel>

#include "app/audio/portaudio_card.hpp"
#include "app/gui/path_field.hpp"
#include "app/gui/qt_text.hpp"
#include "app/io/text.hpp"
#include "app/workflow/demo.hpp"

namespace pinna::gui {
namespace {

using FormRows = std::initializer_list<std::pair<const char*, QWidget*>>;

template <class Widget>
Widget* named(const char* name) {
    auto* widget = new Widget;
    widget->setObjectName(name);
    return widget;
}

QLineEdit* text_field(const char* name, const char* text, const char* hint) {
    auto* field = named<QLineEdit>(name);
    field->setText(text);
    field->setPlaceholderText(hint);
    field->setToolTip(hint);
    return field;
}

QDoubleSpinBox* number_field(const char* name, double value, dsp::Interval range, const char* unit) {
    auto* field = named<QDoubleSpinBox>(name);
    field->setDecimals(1);
    field->setRange(range.low, range.high);
    field->setValue(value);
    field->setSuffix(unit);
    return field;
}

QGroupBox* group_of(const char* title, FormRows rows) {
    auto* group = new QGroupBox(title);
    auto* layout = new QFormLayout(group);
    for (const auto& [label, field] : rows) layout->addRow(label, field);
    return group;
}

void list_devices_in(QComboBox& box, const std::vector<audio::Device>& devices, audio::Role role) {
    const QString chosen = box.currentText();
    box.clear();
    for (const audio::Device& device : devices) {
        const bool input = role == audio::Role::input;
        if ((input ? device.inputs : device.outputs) == 0) continue;
        box.addItem(to_qt(device.name));
        if (input ? device.default_input : device.default_output) box.setCurrentIndex(box.count() - 1);
    }
    if (const int index = box.findText(chosen); index >= 0) box.setCurrentIndex(index);
}

}  // namespace

RecordForm::RecordForm(QWidget* parent)
    : QWidget(parent),
      output_(named<QComboBox>("output")),
      speakers_(text_field("speakers", "FL,FR", "FL, FR, FC, SL … or NAME@AZIMUTH")),
      outputs_(text_field("outputs", "", "1, 2 … in order")),
      input_(named<QComboBox>("input")),
      inputs_(text_field("inputs", "1,2", "left ear, right ear")),
      level_(number_field("level", dsp::SweepSettings().level.value, dsp::sweep_level_db, " dBFS")),
      seconds_(number_field("seconds", dsp::SweepSettings().duration.value, dsp::sweep_duration_s, " s")),
      gap_(number_field("gap", dsp::SweepSettings().gap.value, dsp::sweep_gap_s, " s")),
      takes_(named<QSpinBox>("takes")),
      rate_(named<QComboBox>("rate")),
      folder_(
          new PathField("folder", workflow::unused_measurement_folder("my-room"),
                        [this](const QString& now) { return QFileDialog::getExistingDirectory(this, "Folder", now); })),
      appending_(new QLabel("This folder holds a measurement. The new recording will be added to it.")) {
    takes_->setRange(1, dsp::most_takes);
    for (const int rate : {44100, 48000, 88200, 96000, 192000}) rate_->addItem(QString("%1 Hz").arg(rate), rate);
    rate_->setCurrentIndex(rate_->findData(static_cast<int>(dsp::SweepSettings().rate.value)));
    for (QComboBox* box : {output_, input_}) {
        box->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
        box->setMinimumContentsLength(18);
    }
    appending_->hide();
    connect(folder_->editor(), &QLineEdit::textChanged, this, [this] {
        const bool appending = io::is_measurement(folder_->path());
        appending_->setVisible(appending);
        rate_->setEnabled(!appending);
    });

    auto* layout = new QGridLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(group_of("Speakers", {{"&Play on", output_}, {"Spea&kers", speakers_}, {"&Outputs", outputs_}}),
                      0, 0);
    layout->addWidget(group_of("Microphones", {{"Record &from", input_}, {"&Inputs", inputs_}, {"R&ate", rate_}}), 0,
                      1);
    layout->addWidget(group_of("Sweep", {{"&Level", level_}, {"Le&ngth", seconds_}}), 1, 0);
    layout->addWidget(group_of("Repeats", {{"&Takes", takes_}, {"Silenc&e after each", gap_}}), 1, 1);
    QGroupBox* saving = group_of("Measurement", {{"Fol&der", folder_}});
    static_cast<QFormLayout*>(saving->layout())->addRow(appending_);
    layout->addWidget(saving, 2, 0, 1, 2);
    layout->setColumnStretch(0, 1);
    layout->setColumnStretch(1, 1);
}

void RecordForm::set_devices(const std::vector<audio::Device>& devices) {
    list_devices_in(*output_, devices, audio::Role::output);
    list_devices_in(*input_, devices, audio::Role::input);
}

workflow::RecordRequest RecordForm::request() const {
    const dsp::SweepSettings settings{.rate = {rate_->currentData().toDouble()},
                                      .duration = {seconds_->value()},
                                      .gap = {gap_->value()},
                                      .level = {level_->value()},
                                      .takes = takes_->value()};
    return {.sweeps = {io::parse_speakers(speakers_->text().toStdString()),
                       io::parse_channels(outputs_->text().toStdString()), settings},
            .follow_existing_rate = true,
            .inputs = io::parse_channels(inputs_->text().toStdString()),
            .folder = folder_->path(),
            .append = !appending_->isHidden()};
}

audio::CardOpener RecordForm::card() const {
    return audio::portaudio_card(input_->currentText().toStdString(), output_->currentText().toStdString());
}

}  // namespace pinna::gui
