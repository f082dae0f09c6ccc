#pragma once

#include <QWidget>
#include <memory>

#include "app/gui/document.hpp"
#include "app/gui/job.hpp"

class QComboBox;
class QLabel;

namespace pinna::plots {
class ChartWidget;
}

namespace pinna::gui {

class FiguresTable;
class Notice;

/// One speaker's response at both ears: its warnings, figures and charts.
class ResponsePage : public QWidget {
public:
    explicit ResponsePage(QWidget* parent = nullptr);

    void show_response(const Document& document, int index);

private:
    void draw_spectrum();

    std::shared_ptr<const dsp::Signal> ears_;
    QLabel* title_;
    QLabel* details_;
    Notice* warnings_;
    FiguresTable* figures_;
    QComboBox* smoothing_;
    plots::ChartWidget* impulse_;
    plots::ChartWidget* decay_;
    plots::ChartWidget* spectrum_;
    Job drawing_;
    Job smoothing_job_;
};

}  // namespace pinna::gui
