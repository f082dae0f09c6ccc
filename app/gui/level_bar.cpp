#include "app/gui/level_bar.hpp"

#include <QPainter>

#include "app/plots/chart_widget.hpp"

namespace pinna::gui {

LevelBar::LevelBar(int ear, QWidget* parent) : QWidget(parent), ear_(ear) {
    setFixedHeight(fontMetrics().height() + 2);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void LevelBar::set_reading(const dsp::MeterReading& reading) {
    reading_ = reading;
    update();
}

void LevelBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRectF track = QRectF(rect()).adjusted(0, 3, -fontMetrics().horizontalAdvance(" -100 dBFS"), -3);
    const QColor alarm(0xD0, 0x30, 0x30);
    painter.fillRect(track, palette().color(QPalette::Mid).lighter(115));
    painter.fillRect(QRectF(track.topLeft(), QSizeF(track.width() * reading_.deflection(), track.height())),
                     reading_.clipped ? alarm : plots::ear_colour(ear_, palette()));
    const QString text = level().value < -99 ? "–" : QString("%1 dBFS").arg(level().value, 0, 'f', 0);
    painter.setPen(reading_.clipped ? alarm : palette().color(QPalette::WindowText));
    painter.drawText(rect(), Qt::AlignRight | Qt::AlignVCenter, reading_.clipped ? "Clipped" : text);
}

}  // namespace pinna::gui
