#include "app/gui/measuring/level_bar.hpp"

#include <QPainter>
#include <QVBoxLayout>

#include "app/gui/parts/notice.hpp"
#include "app/gui/parts/qt_text.hpp"
#include "app/plots/drawing/colours.hpp"

namespace pinna::gui {

LevelBar::LevelBar(int ear, QWidget* parent) : QWidget(parent), ear_(ear) {
    setFixedHeight(fontMetrics().height() + 4);
    setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
    setAccessibleName(ear == 0 ? "Left ear's level" : "Right ear's level");
    setObjectName(accessibleName());
}

void LevelBar::set_reading(const dsp::MeterReading& reading) {
    reading_ = reading;
    setAccessibleDescription(
        QString("%1 dBFS%2").arg(level().value, 0, 'f', 0).arg(reading.clipped ? ", clipped" : ""));
    update();
}

void LevelBar::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    const QFontMetrics metrics = fontMetrics();
    const int light_width = metrics.horizontalAdvance(" CLIP ") + 6;
    const int text_width = metrics.horizontalAdvance(" −100 dBFS ");
    const QRectF track =
        QRectF(rect()).adjusted(metrics.horizontalAdvance("Right  "), 4, -light_width - text_width, -4);
    const QColor colour = plots::curve_colour(ear_, palette());
    const auto place_of = [&](dsp::Decibels level) {
        return track.left() + track.width() * dsp::MeterReading{level}.deflection();
    };

    painter.setPen(colour);
    painter.drawText(rect(), Qt::AlignLeft | Qt::AlignVCenter, ear_ == 0 ? "Left" : "Right");
    painter.fillRect(track, palette().color(QPalette::Mid));
    painter.fillRect(QRectF(QPointF(place_of({-20}), track.bottom() + 1), QPointF(place_of({-6}), track.bottom() + 4)),
                     grade_colour(dsp::Grade::good));
    painter.fillRect(QRectF(track.topLeft(), QPointF(place_of(level()), track.bottom())), colour);

    painter.setPen(palette().color(QPalette::WindowText));
    painter.drawText(rect().adjusted(0, 0, -light_width - 6, 0), Qt::AlignRight | Qt::AlignVCenter,
                     level().value < -99 ? "–" : decibels_text(level().value, "dBFS"));
    const QRect light = rect().adjusted(width() - light_width, 1, 0, -1);
    painter.fillRect(light,
                     reading_.clipped ? grade_colour(dsp::Grade::measure_again) : palette().color(QPalette::Mid));
    painter.setPen(reading_.clipped ? Qt::white : palette().color(QPalette::Base));
    painter.drawText(light, Qt::AlignCenter, "CLIP");
}

EarMeters::EarMeters(QWidget* parent) : QWidget(parent), bars_{new LevelBar(0), new LevelBar(1)} {
    auto* layout = new QVBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    for (LevelBar* bar : bars_) layout->addWidget(bar);
}

void EarMeters::set_readings(const std::vector<dsp::MeterReading>& readings) {
    for (std::size_t ear = 0; ear < bars_.size(); ++ear) {
        bars_.at(ear)->set_reading(ear < readings.size() ? readings[ear] : dsp::MeterReading());
    }
}

}  // namespace pinna::gui
