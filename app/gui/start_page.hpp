#pragma once

#include <QAction>
#include <QWidget>

namespace pinna::gui {

/// What the window shows while nothing is open: a button for each action, explained by its status tip.
QWidget* make_start_page(const QList<QAction*>& actions);

}  // namespace pinna::gui
