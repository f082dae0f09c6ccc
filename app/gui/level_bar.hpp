#pragma once

#include <QWidget>

#include "dsp/measure/level_meter.hpp"

namespace pinna::gui {

/// A level meter in an ear's colour, with its reading.
class LevelBar : public QWidget {
public:
    explicit LevelBar(int ear, QWidget* parent = nullptr);

    void set_reading(const dsp::MeterReading& reading);
    [[nodiscard]] dsp::Decibels level() const { return reading_.level; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    int ear_;
    dsp::MeterReading reading_;
};

}  // namespace pinna::gui
