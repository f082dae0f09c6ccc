#include "app/gui/export_dialog.hpp"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QMessageBox>
#include <QPushButton>
#include <algorithm>

#include "app/gui/notice.hpp"
#include "app/gui/path_field.hpp"
#include "app/gui/qt_text.hpp"

namespace pinna::gui {
namespace {

io::Path suggested_file(const io::Path& source) {
    const io::Path name = to_path(short_name(source));
    if (std::filesystem::is_directory(source)) return source / (name.string() + ".wav");
    return source.parent_path() / (name.stem().string() + "-filters.wav");
}

bool may_replace(const io::Path& file, QWidget* parent) {
    if (!QFileInfo(path_text(file)).isFile()) return true;
    QMessageBox question(QMessageBox::Question, "Export", short_name(file) + " exists already. Replace it?",
                         QMessageBox::Yes | QMessageBox::No, parent);
    question.setTextFormat(Qt::PlainText);
    question.setDefaultButton(QMessageBox::No);
    return question.exec() == QMessageBox::Yes;
}

}  // namespace

ExportDialog::ExportDialog(std::shared_ptr<const io::ResponseSet> set, int shown,
                           std::function<void(const workflow::Exported&)> on_exported, QWidget* parent)
    : QDialog(parent),
      set_(std::move(set)),
      on_exported_(std::move(on_exported)),
      format_(new QComboBox),
      automatic_gain_(new QCheckBox("As loud as is safe from &clipping")),
      gain_(new QDoubleSpinBox),
      tail_(new QComboBox),
      file_(new PathField("file", suggested_file(set_->source),
                          [this](const QString& now) {
                              return QFileDialog::getSaveFileName(this, "Export", now,
                                                                  "Sound files (*.wav *.irs *.flac)", nullptr,
                                                                  QFileDialog::DontConfirmOverwrite);
                          })),
      notice_(new Notice("export notice")),
      writing_([this](const dsp::Error& error) { notice_->fail(error); }) {
    setWindowTitle("Export " + short_name(set_->source));
    setObjectName("export dialog");
    format_->setObjectName("format");
    offer_formats(shown);
    tail_->addItems({"Fade out where the decay meets the noise", "Keep all of it"});
    gain_->setRange(-60, 60);
    gain_->setDecimals(1);
    gain_->setSuffix(" dB");
    gain_->setToolTip("0 dB is the level as measured");
    gain_->setAccessibleName("Gain");
    connect(automatic_gain_, &QCheckBox::toggled, gain_, &QWidget::setDisabled);
    automatic_gain_->setChecked(true);
    file_->setMinimumWidth(fontMetrics().averageCharWidth() * 64);

    auto* gain_row = new QHBoxLayout;
    gain_row->addWidget(automatic_gain_, 1);
    gain_row->addWidget(gain_);
    auto* buttons = new QDialogButtonBox(QDialogButtonBox::Cancel);
    buttons->addButton("&Export", QDialogButtonBox::AcceptRole)->setObjectName("write");
    connect(buttons, &QDialogButtonBox::accepted, this, &ExportDialog::write);
    connect(buttons, &QDialogButtonBox::rejected, this, &QDialog::reject);

    auto* layout = new QFormLayout(this);
    layout->setSizeConstraint(QLayout::SetFixedSize);
    layout->setVerticalSpacing(10);
    layout->addRow("F&ormat", format_);
    layout->addRow("Gain", gain_row);
    layout->addRow("&Tail", tail_);
    layout->addRow("&File", file_);
    layout->addRow(notice_);
    layout->addRow(buttons);
}

/// A stereo entry carries its speaker's name as data; the true-stereo entry carries none.
void ExportDialog::offer_formats(int shown) {
    const auto holds = [&](const char* name) {
        return std::ranges::count(set_->responses, name, &io::Response::name) > 0;
    };
    for (const io::Response& response : set_->responses) {
        const QString name = to_qt(response.name());
        format_->addItem(name.isEmpty() ? "Stereo" : QString("Stereo: %1 at both ears").arg(name), name);
    }
    format_->setCurrentIndex(shown);
    if (!holds("FL") || !holds("FR")) return;
    format_->insertItem(0, "True stereo: FL and FR at both ears, 4 channels");
    format_->setCurrentIndex(0);
}

workflow::ExportRequest ExportDialog::request() const {
    workflow::ExportRequest request;
    request.format =
        format_->currentData().isValid() ? workflow::ExportFormat::stereo : workflow::ExportFormat::true_stereo;
    request.speaker = format_->currentData().toString().toStdString();
    if (!automatic_gain_->isChecked()) request.shaping.gain = {gain_->value()};
    request.shaping.tail = tail_->currentIndex() == 0 ? workflow::Tail::fade_at_noise : workflow::Tail::keep;
    request.file = file_->path();
    return request;
}

void ExportDialog::write() {
    if (writing_.running() || !may_replace(file_->path(), this)) return;
    writing_.start([this, set = set_, request = request()](const workflow::Monitor&) {
        return [this, exported = workflow::export_filters(*set, request)] {
            on_exported_(exported);
            accept();
        };
    });
}

}  // namespace pinna::gui
