// The ears' level meters.
#pragma once

#include <QWidget>
#include <array>
#include <vector>

#include "dsp/measure/levels/level_meter.hpp"

namespace pinna::gui {

/// A level meter in an ear's colour, with its reading, a clip light, and a mark where sweeps should peak.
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

class EarMeters : public QWidget {
public:
    explicit EarMeters(QWidget* parent = nullptr);

    /// An ear without a reading shows nothing.
    void set_readings(const std::vector<dsp::MeterReading>& readings);

private:
    std::array<LevelBar*, 2> bars_;
};

}  // namespace pinna::gui
