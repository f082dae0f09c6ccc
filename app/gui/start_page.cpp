#include "app/gui/start_page.hpp"

#include <QCommandLinkButton>
#include <QLabel>
#include <QVBoxLayout>

namespace pinna::gui {

QWidget* make_start_page(const QList<QAction*>& actions) {
    auto* page = new QWidget;
    auto* layout = new QVBoxLayout(page);
    layout->setAlignment(Qt::AlignCenter);
    layout->addWidget(new QLabel("<h1>Pinna</h1>Measure a room through your own ears."));
    layout->addSpacing(20);
    for (QAction* action : actions) {
        auto* button = new QCommandLinkButton(action->iconText(), action->statusTip());
        button->setFixedSize(button->fontMetrics().averageCharWidth() * 60, button->fontMetrics().height() * 4);
        QObject::connect(button, &QAbstractButton::clicked, action, &QAction::trigger);
        layout->addWidget(button);
    }
    return page;
}

}  // namespace pinna::gui
