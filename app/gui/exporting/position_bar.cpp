#include "app/gui/exporting/position_bar.hpp"

#include <QKeyEvent>
#include <QMouseEvent>
#include <algorithm>

namespace pinna::gui {

PositionBar::PositionBar(std::function<void(double)> on_jump) : on_jump_(std::move(on_jump)) {
    setObjectName("Position");
    setAccessibleName("Position");
    setToolTip("Click to play from there");
    setRange(0, 1000);
    setFocusPolicy(Qt::TabFocus);
}

void PositionBar::show_position(double share, QString text) {
    setValue(static_cast<int>(share * maximum()));
    // In a format, the ordinary sign would begin a placeholder.
    setFormat(text.replace('%', u'％'));
}

void PositionBar::mousePressEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton) on_jump_(std::clamp(event->position().x() / width(), 0.0, 1.0));
}

void PositionBar::keyPressEvent(QKeyEvent* event) {
    constexpr double step = 0.05;
    const double share = 1.0 * value() / maximum();
    if (event->key() == Qt::Key_Left || event->key() == Qt::Key_Right) {
        on_jump_(std::clamp(share + (event->key() == Qt::Key_Left ? -step : step), 0.0, 1.0));
    } else if (event->key() == Qt::Key_Home) {
        on_jump_(0);
    } else {
        QProgressBar::keyPressEvent(event);
    }
}

}  // namespace pinna::gui
