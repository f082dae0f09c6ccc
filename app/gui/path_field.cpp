#include "app/gui/path_field.hpp"

#include <QDir>
#include <QHBoxLayout>
#include <QPushButton>

#include "app/gui/qt_text.hpp"

namespace pinna::gui {

PathField::PathField(const QString& name, const std::filesystem::path& initial,
                     std::function<QString(const QString&)> browse)
    : editor_(new QLineEdit(path_text(std::filesystem::absolute(initial)))) {
    editor_->setObjectName(name);
    setFocusProxy(editor_);
    auto* button = new QPushButton("Browse…");
    button->setAutoDefault(false);
    connect(button, &QPushButton::clicked, this, [this, browse = std::move(browse)] {
        if (const QString chosen = browse(editor_->text()); !chosen.isEmpty()) editor_->setText(chosen);
    });
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(editor_, 1);
    layout->addWidget(button);
}

std::filesystem::path PathField::path() const {
    const QString text = editor_->text();
    return to_path(text.startsWith("~/") ? QDir::homePath() + text.mid(1) : text);
}

}  // namespace pinna::gui
