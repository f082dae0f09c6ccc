#include "app/gui/response_page.hpp"

#include <QComboBox>
#include <QGridLayout>
#include <QLabel>

#include "app/gui/figures_table.hpp"
#include "app/gui/notice.hpp"
#include "app/gui/qt_text.hpp"
#include "app/plots/chart_widget.hpp"
#include "app/plots/views.hpp"

namespace pinna::gui {
namespace {

/// A chart under its heading, with any control at the far end of that.
QWidget* card(const QString& title, plots::ChartWidget* chart, QWidget* control = nullptr) {
    chart->setObjectName(title);
    auto* frame = new QWidget;
    frame->setBackgroundRole(QPalette::Base);
    frame->setAutoFillBackground(true);
    auto* layout = new QGridLayout(frame);
    layout->setVerticalSpacing(0);
    layout->addWidget(new QLabel("<b>" + title + "</b>"), 0, 0);
    if (control != nullptr) layout->addWidget(control, 0, 1, Qt::AlignRight);
    layout->addWidget(chart, 1, 0, 1, 2);
    return frame;
}

QString details_of(const io::ResponseSet& set, const io::Response& response) {
    QStringList details;
    if (set.simulated) details << "Simulated";
    if (response.speaker) details << QString("azimuth %L1°").arg(response.speaker->direction.azimuth_deg);
    details << QString("%L1 kHz").arg(set.rate().value / 1000);
    details << QString("%L1 s").arg(response.ears.duration().value, 0, 'f', 2);
    return details.join("  ·  ");
}

}  // namespace

ResponsePage::ResponsePage(QWidget* parent)
    : QWidget(parent),
      title_(new QLabel),
      details_(new QLabel),
      warnings_(new Notice("warnings")),
      figures_(new FiguresTable),
      smoothing_(new QComboBox),
      impulse_(new plots::ChartWidget),
      decay_(new plots::ChartWidget),
      spectrum_(new plots::ChartWidget),
      drawing_([this](const dsp::Error& error) { warnings_->fail(error); }),
      smoothing_job_([this](const dsp::Error& error) { warnings_->fail(error); }) {
    QFont heading = font();
    heading.setPointSizeF(1.5 * heading.pointSizeF());
    title_->setFont(heading);
    title_->setTextFormat(Qt::PlainText);
    title_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Preferred);
    title_->setObjectName("title");
    details_->setObjectName("details");
    smoothing_->setObjectName("smoothing");
    smoothing_->setAccessibleName("Smoothing");
    for (const int fraction : {1, 3, 6, 12, 24, 48}) {
        smoothing_->addItem(QString("1/%1 octave").arg(fraction), fraction);
    }
    smoothing_->setCurrentIndex(smoothing_->findData(6));
    connect(smoothing_, &QComboBox::currentIndexChanged, this, &ResponsePage::draw_spectrum);

    auto* header = new QHBoxLayout;
    header->addWidget(title_, 1);
    header->addWidget(details_);
    auto* upper = new QHBoxLayout;
    upper->addWidget(card("Impulse response", impulse_), 1);
    upper->addWidget(card("Decay", decay_), 1);
    auto* layout = new QVBoxLayout(this);
    layout->setSpacing(8);
    layout->addLayout(header);
    layout->addWidget(warnings_);
    layout->addWidget(figures_);
    layout->addLayout(upper, 1);
    layout->addWidget(card("Spectrum", spectrum_, smoothing_), 1);
}

void ResponsePage::show_response(const Document& document, int index) {
    const io::ResponseSet& set = *document.set;
    const io::Response& response = set.responses.at(index);
    title_->setText(short_name(set.source) + (response.speaker ? ": " + to_qt(response.name()) : ""));
    details_->setText(details_of(set, response));
    warnings_->warn(set.warnings);
    figures_->set_figures(document.analysis.responses.at(index));

    ears_ = {document.set, &response.ears};
    drawing_.start([this, ears = ears_](const workflow::Monitor&) {
        return [this, impulse = plots::impulse_chart(*ears), decay = plots::decay_chart(*ears)] {
            impulse_->set_chart(impulse);
            decay_->set_chart(decay);
        };
    });
    draw_spectrum();
}

void ResponsePage::draw_spectrum() {
    if (!ears_) return;
    smoothing_job_.start([this, ears = ears_, fraction = smoothing_->currentData().toInt()](const workflow::Monitor&) {
        return [this, chart = plots::spectrum_chart(*ears, fraction)] { spectrum_->set_chart(chart); };
    });
}

}  // namespace pinna::gui
