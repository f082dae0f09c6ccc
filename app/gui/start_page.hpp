// The page that the window opens on.
#pragma once

#include <QAction>
#include <QWidget>
#include <functional>

class QListWidget;

namespace pinna::gui {

/// What the window shows while nothing is open: a button for each action, explained by its status tip, and the recent
/// files.
class StartPage : public QWidget {
public:
    StartPage(const QList<QAction*>& actions, const std::function<void(const QString&)>& open);

protected:
    void showEvent(QShowEvent* event) override;

private:
    QListWidget* recent_;
    QWidget* recent_card_;
};

}  // namespace pinna::gui
