#pragma once

#include <QFile>
#include <QString>
#include <filesystem>
#include <string>

namespace pinna::gui {

inline QString to_qt(const std::string& utf8) {
    return QString::fromStdString(utf8);
}

inline QString path_text(const std::filesystem::path& path) {
    return QFile::decodeName(path.string().c_str());
}

inline std::filesystem::path to_path(const QString& text) {
    return QFile::encodeName(text).toStdString();
}

/// The last part of a path, also for "." or a trailing slash.
inline QString short_name(const std::filesystem::path& path) {
    return path_text((std::filesystem::absolute(path) / "").lexically_normal().parent_path().filename());
}

}  // namespace pinna::gui
