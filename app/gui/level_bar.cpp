#include "app/gui/level_bar.hpp"

#include <QPainter>

#include "app/plots/chart_widget.hpp"
#include "dsp/measure/level_meter.hpp"

namespace pinna::gui {

LevelBar::LevelBar(int ear, QWidget* parent) : QWidget(parent), ear_(ear) {
    setFixedHeight(fontMetrics().height() + 2);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
}

void LevelBar::set_level(dsp::Decibels level) {
    level_ = level;
    clipped_ = clipped_ || level >= dsp::meter_clip_level;
    update();
}

void LevelBar::reset() {
    clipped_ = false;
    set_level({-INFINITY});
}

void LevelBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QRectF track = QRectF(rect()).adjusted(0, 3, -fontMetrics().horizontalAdvance(" -100 dBFS"), -3);
    const QColor alarm(0xD0, 0x30, 0x30);
    painter.fillRect(track, palette().color(QPalette::Mid).lighter(115));
    painter.fillRect(QRectF(track.topLeft(), QSizeF(track.width() * dsp::meter_deflection(level_), track.height())),
                     clipped_ ? alarm : plots::ear_colour(ear_, palette()));
    const QString reading = level_.value < -99 ? "–" : QString("%1 dBFS").arg(level_.value, 0, 'f', 0);
    painter.setPen(clipped_ ? alarm : palette().color(QPalette::WindowText));
    painter.drawText(rect(), Qt::AlignRight | Qt::AlignVCenter, clipped_ ? "Clipped" : reading);
}

}  // namespace pinna::gui
