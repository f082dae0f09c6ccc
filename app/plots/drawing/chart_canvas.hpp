// Drawing a chart with QCustomPlot.
#pragma once

#include <memory>
#include <vector>

#include <qcustomplot.h>

#include "app/plots/chart.hpp"

namespace pinna::plots {

/// A chart laid out in QCustomPlot's terms. The window and the files are drawn by it alike.
class ChartCanvas : public QCustomPlot {
public:
    explicit ChartCanvas(QWidget* parent = nullptr);

    /// With `captioned`, the title and the notes are part of the picture.
    void lay_out(std::shared_ptr<const Chart> chart, const QPalette& colours, bool captioned);

    /// One for each map, or one for all curves. Their axes move together.
    [[nodiscard]] const std::vector<QCPAxisRect*>& panels() const { return panels_; }
    [[nodiscard]] QCPAxis& x_axis() const { return *panels_.front()->axis(QCPAxis::atBottom); }
    [[nodiscard]] QCPAxis& y_axis() const { return *panels_.front()->axis(QCPAxis::atLeft); }

private:
    /// An element that is made without a plot learns of it only from a layout.
    template <class Element>
    Element* adopted(Element* element) {
        plotLayout()->addElement(0, 1, element);
        plotLayout()->take(element);
        plotLayout()->simplify();
        return element;
    }

    QCPTextElement* text(const QString& words, const QColor& colour);
    void style_axis(QCPAxis& drawn, const Axis& axis);
    QCPAxisRect* add_panel();
    QCPLayoutElement* lay_out_maps();
    QCPLegend* make_legend();
    void add_curve(const Curve& curve);
    void follow_ranges(const QCPAxisRect& moved);
    void outline_curves();

    std::shared_ptr<const Chart> chart_;
    QPalette colours_;
    std::vector<QCPAxisRect*> panels_;
    std::unique_ptr<QCPMarginGroup> margins_;
};

}  // namespace pinna::plots
