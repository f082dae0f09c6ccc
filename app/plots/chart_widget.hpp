#pragma once

#include <QColor>
#include <QWidget>

#include "app/plots/chart.hpp"

class QCustomPlot;

namespace pinna::plots {

/// Blue for the left ear and vermilion for the right, which stay apart under colour blindness (Okabe and Ito).
QColor ear_colour(int ear, const QPalette& palette);

/// Draws a chart in the colours of its palette. Dragging pans, the wheel zooms, and a double click resets.
class ChartWidget : public QWidget {
public:
    explicit ChartWidget(QWidget* parent = nullptr);

    void set_chart(Chart chart);
    [[nodiscard]] const Chart& chart() const { return chart_; }

protected:
    void changeEvent(QEvent* event) override;

private:
    void apply_palette();
    void reset_ranges();

    QCustomPlot* plot_;
    Chart chart_;
};

}  // namespace pinna::plots
