// Conversions between the library's text and paths and Qt's.
#pragma once

#include <QFile>
#include <QString>
#include <filesystem>
#include <string>

#include "app/io/files.hpp"
#include "app/io/text/text.hpp"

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

inline QString short_name(const std::filesystem::path& path) {
    return path_text(io::short_name(path));
}

inline QString decibels_text(double level, const QString& unit, int decimals = 0) {
    return to_qt(io::signed_text(level, decimals)) + " " + unit;
}

/// A tool tip that shows the text as it is.
inline QString tool_tip(const QString& text) {
    return "<p>" + text.toHtmlEscaped().replace('\n', "<br>") + "</p>";
}

}  // namespace pinna::gui
