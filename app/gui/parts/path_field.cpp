#include "app/gui/parts/path_field.hpp"

#include <QFileDialog>

#include "app/gui/parts/qt_text.hpp"
#include "app/gui/parts/widgets.hpp"
#include "app/io/measurement/measurement_folder.hpp"

namespace pinna::gui {
namespace {

QString browse(QWidget* parent, const QString& title, PathField::Kind kind, const QString& now) {
    if (kind == PathField::Kind::folder) return QFileDialog::getExistingDirectory(parent, title, now);
    if (kind == PathField::Kind::existing_file) return QFileDialog::getOpenFileName(parent, title, now);
    return QFileDialog::getSaveFileName(parent, title, now, {}, nullptr, QFileDialog::DontConfirmOverwrite);
}

}  // namespace

PathField::PathField(const QString& name, Kind kind, const std::filesystem::path& initial)
    : editor_(named<QLineEdit>(name, path_text(initial))) {
    setFocusProxy(editor_);
    // A file that is dropped here would come as a URL.
    editor_->setAcceptDrops(false);
    QPushButton* chooser = button("Browse…", this, [this, name, kind] {
        if (const QString chosen = browse(this, name, kind, editor_->text()); !chosen.isEmpty()) {
            editor_->setText(chosen);
            emit editor_->editingFinished();
        }
    });
    chooser->setAccessibleName("Browse for " + name);
    auto* layout = new QHBoxLayout(this);
    layout->setContentsMargins(0, 0, 0, 0);
    layout->addWidget(editor_, 1);
    layout->addWidget(chooser);
}

std::filesystem::path PathField::path() const {
    const QString text = editor_->text();
    return to_path(text.startsWith("~/") ? QDir::homePath() + text.mid(1) : text);
}

QWidget* appending_hint(const PathField& folder) {
    QLabel* line = hint("This folder holds a measurement, which will be added to.");
    // Shown before it has a parent, it would be a window of its own.
    if (!io::is_measurement(folder.path())) line->hide();
    QObject::connect(folder.editor(), &QLineEdit::textChanged, line,
                     [&folder, line] { line->setVisible(io::is_measurement(folder.path())); });
    return line;
}

}  // namespace pinna::gui
