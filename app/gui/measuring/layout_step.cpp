#include "app/gui/measuring/layout_step.hpp"

#include <QButtonGroup>
#include <QListWidget>
#include <QRadioButton>
#include <QSpinBox>

#include "app/gui/measuring/head_drawing.hpp"
#include "app/gui/parts/path_field.hpp"
#include "app/gui/parts/qt_text.hpp"
#include "app/gui/parts/widgets.hpp"
#include "dsp/core/limits.hpp"

namespace pinna::gui {

using workflow::Layout;

LayoutStep::LayoutStep(const io::Path& folder)
    : layouts_(new QButtonGroup(this)),
      count_(named<QComboBox>("Real speakers")),
      outputs_(form({})),
      passes_(named<QListWidget>("Passes")),
      drawing_(new HeadDrawing),
      folder_(new PathField("Folder", PathField::Kind::folder, folder)) {
    auto* choices = new QGridLayout;
    for (int index = 0; const char* name : {"One speaker", "Stereo", "5.1", "7.1", "Headphones"}) {
        auto* choice = named<QRadioButton>(name, name);
        layouts_->addButton(choice, index);
        choices->addWidget(choice, index / 2, index % 2);
        ++index;
    }
    outputs_->setVerticalSpacing(5);
    outputs_->addRow("&Real speakers", count_);
    auto* wiring = new QVBoxLayout;
    wiring->addLayout(outputs_);
    wiring->addStretch(1);
    wiring->addWidget(
        hint("With fewer real speakers than the layout has, you turn between passes, so that they stand where the "
             "others would."));
    passes_->setFrameShape(QFrame::NoFrame);
    passes_->setFixedHeight(static_cast<int>(4.4 * (fontMetrics().height() + 2)));
    auto* preview = new QVBoxLayout;
    preview->addWidget(drawing_, 1);
    preview->addWidget(passes_);

    auto* grid = new QGridLayout(this);
    grid->setContentsMargins(0, 0, 0, 0);
    grid->addWidget(card("Layout", choices), 0, 0);
    grid->addWidget(card("", wiring), 1, 0);
    grid->addWidget(card("Passes", preview), 0, 1, 2, 1);
    grid->addWidget(card("", form({{"&Save in", folder_}, {"", appending_hint(*folder_)}})), 2, 0, 1, 2);
    grid->setRowStretch(1, 1);
    grid->setColumnStretch(0, 1);
    grid->setColumnStretch(1, 1);

    connect(layouts_, &QButtonGroup::idToggled, this, [this](int, bool on) {
        if (on) offer_counts();
    });
    connect(count_, &QComboBox::currentIndexChanged, this, &LayoutStep::show_plan);
    connect(passes_, &QListWidget::currentRowChanged, this, &LayoutStep::show_pass);
    set_layout(Layout::stereo);
}

void LayoutStep::set_device(const audio::Device& output) {
    const bool alsa = output.host_api == "ALSA";
    if (std::exchange(alsa_order_, alsa) != alsa) show_plan();
}

void LayoutStep::set_layout(Layout layout) {
    layouts_->button(static_cast<int>(layout))->setChecked(true);
}

Layout LayoutStep::layout_chosen() const {
    return static_cast<Layout>(layouts_->checkedId());
}

void LayoutStep::offer_counts() {
    const int all = dsp::length(workflow::speakers_of(layout_chosen()));
    {
        const QSignalBlocker blocker(count_);
        count_->clear();
        if (layout_chosen() == Layout::headphones) {
            count_->addItem("Two drivers", 2);
        } else {
            count_->addItem("One, straight ahead", 1);
            if (all >= 2) count_->addItem("Two, as a stereo pair", 2);
            if (all > 2) count_->addItem(QString("All %1").arg(all), all);
        }
        choose(*count_, 2);
    }
    count_->setEnabled(count_->count() > 1);
    show_plan();
}

void LayoutStep::show_plan() {
    const int count = count_->currentData().toInt();
    const bool headphones = layout_chosen() == Layout::headphones;
    const std::vector<int> usual = workflow::usual_outputs(layout_chosen(), count, alsa_order_);
    output_fields_.clear();
    while (outputs_->rowCount() > 1) outputs_->removeRow(1);
    QWidget* previous = count_;
    for (const io::Speaker& speaker : workflow::real_speakers(layout_chosen(), count)) {
        const QString whose =
            to_qt(workflow::pass_name(speaker, headphones ? io::Subject::headphones : io::Subject::speakers));
        const QString name = count == 1 ? "Its output" : "Output of " + whose;
        auto* field = named<QSpinBox>(name);
        field->setRange(1, dsp::limits::channels);
        field->setValue(usual[output_fields_.size()] + 1);
        outputs_->addRow(name, output_fields_.emplace_back(field));
        setTabOrder(std::exchange(previous, field), field);
    }
    passes_->clear();
    for (const workflow::PlannedPass& pass : plan().passes) {
        const QString whose = headphones ? "" : ": " + to_qt(io::to_text(pass.speakers)).replace(",", ", ");
        passes_->addItem(QString("%1. %2%3").arg(passes_->count() + 1).arg(facing_words(pass, headphones), whose));
    }
    passes_->setCurrentRow(0);
}

void LayoutStep::show_pass() {
    if (passes_->currentRow() < 0 || output_fields_.empty()) return;
    const MeasuringPlan now = plan();
    if (passes_->currentRow() < dsp::length(now.passes)) {
        drawing_->show_pass(now.real, now.passes[passes_->currentRow()], now.headphones);
    }
}

MeasuringPlan LayoutStep::plan() const {
    const int count = count_->currentData().toInt();
    MeasuringPlan made{workflow::real_speakers(layout_chosen(), count),
                       {},
                       workflow::plan_passes(layout_chosen(), count),
                       layout_chosen() == Layout::headphones};
    for (const QSpinBox* field : output_fields_) made.outputs.push_back(field->value() - 1);
    return made;
}

io::Path LayoutStep::folder() const {
    return folder_->path();
}

}  // namespace pinna::gui
