#pragma once

#include <QWidget>

#include "dsp/core/units.hpp"

namespace pinna::gui {

/// A level meter in an ear's colour, with its reading. Once it has clipped it says so, until reset.
class LevelBar : public QWidget {
public:
    explicit LevelBar(int ear, QWidget* parent = nullptr);

    void set_level(dsp::Decibels level);
    void reset();
    [[nodiscard]] dsp::Decibels level() const { return level_; }

protected:
    void paintEvent(QPaintEvent* event) override;

private:
    int ear_;
    dsp::Decibels level_{-INFINITY};
    bool clipped_ = false;
};

}  // namespace pinna::gui
