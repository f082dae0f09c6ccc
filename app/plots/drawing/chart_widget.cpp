#include "app/plots/drawing/chart_widget.hpp"

#include <QVBoxLayout>
#include <algorithm>
#include <cmath>

#include "app/plots/drawing/chart_canvas.hpp"

namespace pinna::plots {

/// On a layer of its own, so that moving it redraws nothing else.
class Crosshair final : public QCPLayerable {
public:
    explicit Crosshair(QCustomPlot* plot) : QCPLayerable(plot, "overlay") {}

    std::optional<QPointF> place;
    QRect panel;
    bool on_map = false;

protected:
    void applyDefaultAntialiasingHint(QCPPainter* painter) const override { painter->setAntialiasing(false); }

    void draw(QCPPainter* painter) override {
        if (!place) return;
        painter->setPen(on_map ? QColor(255, 255, 255, 170) : parentPlot()->palette().color(QPalette::PlaceholderText));
        painter->drawLine(QLineF(place->x(), panel.top(), place->x(), panel.bottom()));
        if (on_map) painter->drawLine(QLineF(panel.left(), place->y(), panel.right(), place->y()));
    }
};

ChartWidget::ChartWidget(QWidget* parent)
    : QWidget(parent), canvas_(new ChartCanvas(this)), crosshair_(new Crosshair(canvas_)) {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(1, 1, 1, 1);
    layout->addWidget(canvas_);
    canvas_->setAttribute(Qt::WA_TransparentForMouseEvents);
    canvas_->setFocusPolicy(Qt::NoFocus);
    setMinimumSize(280, 170);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Expanding);
    setMouseTracking(true);
    setFocusPolicy(Qt::StrongFocus);
    setAutoFillBackground(true);
    setBackgroundRole(QPalette::Base);
    setAccessibleName("Plot");
    lay_out();
}

void ChartWidget::set_chart(std::shared_ptr<const Chart> chart) {
    if (!chart || !chart_ || chart->x.label != chart_->x.label) moved_x_.reset();
    if (!chart || !chart_ || chart->y.label != chart_->y.label) moved_y_.reset();
    chart_ = std::move(chart);
    setAccessibleDescription(chart_ ? QString::fromStdString(chart_->title) : "");
    lay_out();
}

void ChartWidget::lay_out() {
    canvas_->lay_out(chart_, palette(), false);
    if (moved_x_) canvas_->x_axis().setRange(moved_x_->low, moved_x_->high);
    if (moved_y_) canvas_->y_axis().setRange(moved_y_->low, moved_y_->high);
    crosshair_->place.reset();
    canvas_->replot(QCustomPlot::rpQueuedReplot);
}

Ranges ChartWidget::ranges() const {
    const QCPRange x = canvas_->x_axis().range();
    const QCPRange y = canvas_->y_axis().range();
    return {{x.lower, x.upper}, {y.lower, y.upper}};
}

void ChartWidget::reset_ranges() {
    moved_x_ = moved_y_ = std::nullopt;
    lay_out();
}

void ChartWidget::move_axis(Qt::Orientation along, int panel, double from, double to) {
    const bool across = along == Qt::Horizontal;
    QCPAxis& drawn = *canvas_->panels().at(panel)->axis(across ? QCPAxis::atBottom : QCPAxis::atLeft);
    const Axis& axis = across ? chart_->x : chart_->y;
    const QCPRange range(drawn.pixelToCoord(from), drawn.pixelToCoord(to));
    const double first_span = axis.high - axis.low;
    const bool sensible =
        axis.logarithmic()
            ? range.lower > axis.low / 1000 && range.upper < 100 * axis.high && range.upper > 1.01 * range.lower
            : range.size() > 1e-4 * first_span && range.size() < std::max(1e5, 100 * first_span);
    if (!sensible) return;
    drawn.setRange(range);
    (across ? moved_x_ : moved_y_) = {range.lower, range.upper};
    canvas_->replot(QCustomPlot::rpQueuedReplot);
}

void ChartWidget::zoom(double factor, Qt::Orientation along) {
    if (!chart_) return;
    const QRectF panel = canvas_->panels().front()->rect();
    const bool across = along == Qt::Horizontal;
    // Time is zoomed from its start, where the direct sound is, for as long as that is in view.
    const bool from_start = across && !chart_->x.logarithmic() && ranges().x.contains(0);
    const double start = from_start ? canvas_->x_axis().coordToPixel(0) : panel.center().x();
    const double centre = across ? start : panel.center().y();
    move_axis(along, 0, std::lerp(centre, across ? panel.left() : panel.top(), factor),
              std::lerp(centre, across ? panel.right() : panel.bottom(), factor));
}

void ChartWidget::pan(Qt::Orientation along, double share) {
    const QRectF panel = canvas_->panels().front()->rect();
    const QRectF moved = panel.translated(share * panel.width(), share * panel.height());
    const bool across = along == Qt::Horizontal;
    move_axis(along, 0, across ? moved.left() : moved.top(), across ? moved.right() : moved.bottom());
}

int ChartWidget::panel_near(QPointF place) const {
    const std::vector<QCPAxisRect*>& panels = canvas_->panels();
    const auto distance = [&](const QCPAxisRect* panel) { return (panel->center() - place).manhattanLength(); };
    return static_cast<int>(std::ranges::min_element(panels, {}, distance) - panels.begin());
}

void ChartWidget::point_at(std::optional<QPointF> place) {
    std::vector<Reading> readings;
    crosshair_->place.reset();
    if (place && chart_) {
        const int index = panel_near(*place);
        const QCPAxisRect& panel = *canvas_->panels()[index];
        if (panel.rect().contains(place->toPoint())) {
            readings = read_out(*chart_, index, panel.axis(QCPAxis::atBottom)->pixelToCoord(place->x()),
                                panel.axis(QCPAxis::atLeft)->pixelToCoord(place->y()));
            crosshair_->place = place;
            crosshair_->panel = panel.rect();
            crosshair_->on_map = !chart_->maps.empty();
        }
    }
    crosshair_->layer()->replot();
    if (on_readout) on_readout(readings);
}

bool ChartWidget::event(QEvent* event) {
    const QEvent::Type type = event->type();
    if (type == QEvent::Leave) point_at(std::nullopt);
    // The frame shows the focus, where the keyboard gave it.
    if (type == QEvent::FocusIn || type == QEvent::FocusOut) {
        const bool shown =
            type == QEvent::FocusIn && static_cast<QFocusEvent*>(event)->reason() != Qt::MouseFocusReason;
        setBackgroundRole(shown ? QPalette::Highlight : QPalette::Base);
    }
    const bool handled = QWidget::event(event);
    if (type == QEvent::PaletteChange || type == QEvent::Resize) lay_out();
    return handled;
}

void ChartWidget::keyPressEvent(QKeyEvent* event) {
    const int key = chart_ ? event->key() : 0;
    if (key == Qt::Key_Left || key == Qt::Key_Right) {
        pan(Qt::Horizontal, key == Qt::Key_Left ? -0.1 : 0.1);
    } else if (key == Qt::Key_Up || key == Qt::Key_Down) {
        pan(Qt::Vertical, key == Qt::Key_Up ? -0.1 : 0.1);
    } else if (key == Qt::Key_Plus || key == Qt::Key_Equal || key == Qt::Key_Minus) {
        zoom(key == Qt::Key_Minus ? 1.5 : 1 / 1.5);
    } else if (key == Qt::Key_PageUp || key == Qt::Key_PageDown) {
        zoom(key == Qt::Key_PageDown ? 1.5 : 1 / 1.5, Qt::Vertical);
    } else if (key == Qt::Key_Comma || key == Qt::Key_Period) {
        const QPointF centre = canvas_->panels().front()->center();
        point_at(crosshair_->place.value_or(centre) + QPointF(key == Qt::Key_Comma ? -8 : 8, 0));
    } else if (key == Qt::Key_Home) {
        reset_ranges();
    } else {
        QWidget::keyPressEvent(event);
    }
}

void ChartWidget::wheelEvent(QWheelEvent* event) {
    if (!chart_) return;
    const QPointF place = canvas_->mapFromParent(event->position());
    const int index = panel_near(place);
    const QRectF panel = canvas_->panels()[index]->rect();
    const double factor = std::pow(0.8, (event->angleDelta().y() + event->angleDelta().x()) / 120.0);
    if (event->modifiers().testFlag(Qt::ShiftModifier) || place.x() < panel.left()) {
        move_axis(Qt::Vertical, index, std::lerp(place.y(), panel.top(), factor),
                  std::lerp(place.y(), panel.bottom(), factor));
    } else {
        move_axis(Qt::Horizontal, index, std::lerp(place.x(), panel.left(), factor),
                  std::lerp(place.x(), panel.right(), factor));
    }
}

void ChartWidget::mousePressEvent(QMouseEvent* event) {
    dragged_from_ = event->position();
}

void ChartWidget::mouseMoveEvent(QMouseEvent* event) {
    if (chart_ && event->buttons().testFlag(Qt::LeftButton)) {
        const QPointF moved = std::exchange(dragged_from_, event->position()) - event->position();
        const QRectF panel = canvas_->panels().front()->rect();
        if (moved.x() != 0) pan(Qt::Horizontal, moved.x() / panel.width());
        if (moved.y() != 0) pan(Qt::Vertical, moved.y() / panel.height());
    }
    point_at(canvas_->mapFromParent(event->position()));
}

void ChartWidget::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    reset_ranges();
}

}  // namespace pinna::plots
