// Saving one view in the format that a file's name asks for.
#pragma once

#include <functional>
#include <vector>

#include "app/io/files.hpp"
#include "app/plots/drawing/picture.hpp"
#include "app/plots/views/views.hpp"

namespace pinna::plots {

/// Runs a task on the thread of the QApplication, and waits for it. Pictures can be drawn only there.
using OnQtThread = std::function<void(const std::function<void()>&)>;

inline void already_on_qt_thread(const std::function<void()>& task) {
    task();
}

/// Saves a view atomically, as its name says: a picture as .png or .pdf, its numbers as .csv, or the frequency response
/// for REW as .txt. Returns the files.
std::vector<io::Path> save_view(const io::Path& file, const View& view, const Shown& shown,
                                const ViewSettings& settings, const PictureStyle& style,
                                const OnQtThread& on_qt_thread = already_on_qt_thread);

}  // namespace pinna::plots
