#pragma once

#include <QLineEdit>
#include <QWidget>
#include <filesystem>
#include <functional>

namespace pinna::gui {

/// A path to type, with a button to browse for it.
class PathField : public QWidget {
public:
    /// `browse` gets the current text, and returns the new one or nothing.
    PathField(const QString& name, const std::filesystem::path& initial, std::function<QString(const QString&)> browse);

    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] QLineEdit* editor() const { return editor_; }

private:
    QLineEdit* editor_;
};

}  // namespace pinna::gui
