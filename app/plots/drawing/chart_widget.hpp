// The chart in the window, with zoom and cursor.
#pragma once

#include <QWidget>
#include <functional>
#include <memory>
#include <optional>

#include "app/plots/chart.hpp"
#include "app/plots/drawing/readout.hpp"

namespace pinna::plots {

class ChartCanvas;
class Crosshair;

struct Ranges {
    dsp::Interval x;
    dsp::Interval y;
};

/// A chart to explore. Dragging pans, the wheel zooms x, with Shift or over its labels y, and a double click resets.
/// The arrows, + and -, Page Up and Down, and Home do the same; comma and full stop move the cursor.
class ChartWidget : public QWidget {
public:
    explicit ChartWidget(QWidget* parent = nullptr);

    /// Null shows nothing. Where the user has moved an axis, and the new chart has one of that label, it stays.
    void set_chart(std::shared_ptr<const Chart> chart);
    [[nodiscard]] const std::shared_ptr<const Chart>& chart() const { return chart_; }

    /// These need a chart.
    [[nodiscard]] Ranges ranges() const;
    /// A factor under 1 zooms in, around the middle.
    void zoom(double factor, Qt::Orientation along = Qt::Horizontal);
    void reset_ranges();

    /// Gets what stands under the cursor, and nothing when that leaves.
    std::function<void(const std::vector<Reading>&)> on_readout;

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;

private:
    void lay_out();
    /// The axis then shows what now lies between two pixels.
    void move_axis(Qt::Orientation along, int panel, double from, double to);
    void pan(Qt::Orientation along, double share);
    void point_at(std::optional<QPointF> place);
    [[nodiscard]] int panel_near(QPointF place) const;

    ChartCanvas* canvas_;
    Crosshair* crosshair_;
    std::shared_ptr<const Chart> chart_;
    std::optional<dsp::Interval> moved_x_;
    std::optional<dsp::Interval> moved_y_;
    QPointF dragged_from_;
};

}  // namespace pinna::plots
