#pragma once

#include <QTableWidget>

#include "app/workflow/analyze.hpp"

namespace pinna::gui {

/// The figures of one response, a row for each ear. A withheld figure gives its reason as a tool tip.
class FiguresTable : public QTableWidget {
public:
    explicit FiguresTable(QWidget* parent = nullptr);

    void set_figures(const workflow::ResponseAnalysis& analysis);
};

}  // namespace pinna::gui
