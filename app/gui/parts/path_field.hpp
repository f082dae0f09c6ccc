// The field for a file or a folder.
#pragma once

#include <QLineEdit>
#include <cstdint>
#include <filesystem>

namespace pinna::gui {

/// A path to type, with a button to browse for it.
class PathField : public QWidget {
public:
    enum class Kind : std::uint8_t { existing_file, new_file, folder };

    PathField(const QString& name, Kind kind, const std::filesystem::path& initial = {});

    [[nodiscard]] std::filesystem::path path() const;
    [[nodiscard]] QLineEdit* editor() const { return editor_; }

private:
    QLineEdit* editor_;
};

/// A line that shows only while the folder holds a measurement.
QWidget* appending_hint(const PathField& folder);

}  // namespace pinna::gui
