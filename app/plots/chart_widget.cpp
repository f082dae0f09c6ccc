#include "app/plots/chart_widget.hpp"

#include <QVBoxLayout>
#include <cmath>

#include <qcustomplot.h>

namespace pinna::plots {
namespace {

/// 20, 50, 100 ... 1k, 2k; or evenly spaced ticks once the view is zoomed in too far for those.
class FrequencyTicker final : public QCPAxisTicker {
protected:
    QVector<double> createTickVector(double step, const QCPRange& range) override {
        if (range.upper < 8 * range.lower) return QCPAxisTicker::createTickVector(step, range);
        QVector<double> ticks;
        for (int exponent = 0; exponent <= 5; ++exponent) {
            for (const double digit : {1, 2, 5}) ticks.push_back(digit * std::pow(10.0, exponent));
        }
        return ticks;
    }

    int getSubTickCount(double /*step*/) override { return 0; }

    QString getTickLabel(double tick, const QLocale& locale, QChar /*format*/, int /*precision*/) override {
        return tick < 1000 ? locale.toString(tick) : locale.toString(tick / 1000) + "k";
    }
};

void set_up_axis(QCPAxis& drawn, const Axis& axis) {
    drawn.setLabel(QString::fromStdString(axis.label));
    drawn.setScaleType(axis.frequency ? QCPAxis::stLogarithmic : QCPAxis::stLinear);
    const QSharedPointer<QCPAxisTicker> ticker =
        axis.frequency ? QSharedPointer<FrequencyTicker>::create() : QSharedPointer<QCPAxisTicker>::create();
    ticker->setTickStepStrategy(QCPAxisTicker::tssReadability);
    drawn.setTicker(ticker);
    drawn.setPadding(0);
    drawn.setSubTicks(false);
    drawn.setTickLength(0, 3);
}

QColor with_alpha(QColor colour, int alpha) {
    colour.setAlpha(alpha);
    return colour;
}

}  // namespace

QColor ear_colour(int ear, const QPalette& palette) {
    const bool dark = palette.color(QPalette::Base).lightness() < 128;
    if (ear == 0) return dark ? QColor(0x56, 0xB4, 0xE9) : QColor(0x00, 0x72, 0xB2);
    return dark ? QColor(0xF0, 0x8A, 0x3C) : QColor(0xD5, 0x5E, 0x00);
}

ChartWidget::ChartWidget(QWidget* parent) : QWidget(parent), plot_(new QCustomPlot(this)) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(plot_);
    setMinimumSize(280, 170);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    plot_->setInteractions(QCP::iRangeDrag | QCP::iRangeZoom);
    plot_->setAutoAddPlottableToLegend(false);
    plot_->setLocale(locale());
    plot_->legend->setBorderPen(Qt::NoPen);
    plot_->legend->setRowSpacing(0);
    plot_->axisRect()->setMinimumMargins({0, 8, 16, 0});
    plot_->legend->setIconSize(20, fontMetrics().height() + 2);
    connect(plot_, &QCustomPlot::mouseDoubleClick, this, &ChartWidget::reset_ranges);
    apply_palette();
}

void ChartWidget::set_chart(Chart chart) {
    chart_ = std::move(chart);
    setAccessibleName(QString::fromStdString(chart_.title));
    set_up_axis(*plot_->xAxis, chart_.x);
    set_up_axis(*plot_->yAxis, chart_.y);
    plot_->clearGraphs();
    for (const Curve& curve : chart_.curves) {
        QCPGraph* graph = plot_->addGraph();
        graph->setData({curve.x.begin(), curve.x.end()}, {curve.y.begin(), curve.y.end()}, true);
        graph->setName(QString::fromStdString(curve.label));
        if (!curve.label.empty()) graph->addToLegend();
    }
    plot_->legend->setVisible(plot_->legend->itemCount() > 0);
    // The top right of a spectrum is where the ear's resonance lies.
    plot_->axisRect()->insetLayout()->setInsetAlignment(
        0, chart_.x.frequency ? Qt::AlignBottom | Qt::AlignHCenter : Qt::AlignTop | Qt::AlignRight);
    apply_palette();
    reset_ranges();
}

void ChartWidget::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) apply_palette();
    QWidget::changeEvent(event);
}

void ChartWidget::apply_palette() {
    const QColor paper = palette().color(QPalette::Base);
    const QColor ink = palette().color(QPalette::Text);
    plot_->setBackground(paper);
    plot_->legend->setBrush(with_alpha(paper, 210));
    plot_->legend->setTextColor(ink);
    plot_->legend->setFont(font());
    for (QCPAxis* axis : {plot_->xAxis, plot_->yAxis}) {
        axis->setBasePen(with_alpha(ink, 110));
        axis->setTickPen(with_alpha(ink, 110));
        axis->setTickLabelColor(with_alpha(ink, 190));
        axis->setLabelColor(with_alpha(ink, 190));
        axis->grid()->setPen(with_alpha(ink, 24));
        axis->grid()->setZeroLinePen(with_alpha(ink, 24));
    }
    for (int i = 0; i < plot_->graphCount(); ++i) {
        const Curve& curve = chart_.curves[i];
        const bool dashed = curve.stroke == Stroke::dashed;
        // Qt draws lines wider than a pixel too slowly for a whole waveform.
        const double width = dashed || curve.x.size() > 5000 ? 1 : 1.8;
        plot_->graph(i)->setPen(QPen(ear_colour(curve.ear, palette()), width, dashed ? Qt::DashLine : Qt::SolidLine));
    }
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

void ChartWidget::reset_ranges() {
    plot_->xAxis->setRange(chart_.x.low, chart_.x.high);
    plot_->yAxis->setRange(chart_.y.low, chart_.y.high);
    plot_->replot(QCustomPlot::rpQueuedReplot);
}

}  // namespace pinna::plots
