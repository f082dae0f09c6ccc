// Hands tasks to the window's thread.
#pragma once

#include <QObject>
#include <functional>
#include <mutex>
#include <queue>

namespace pinna::gui {

/// Takes tasks from any thread, and runs them in order on the thread that made it. Those still waiting die with it.
/// Qt's queued calls do the same, but behind locks that the thread sanitizer cannot see.
class Mailbox final : private QObject {
public:
    void post(std::function<void()> task);

private:
    void customEvent(QEvent* event) override;

    std::mutex mutex_;
    std::queue<std::function<void()>> tasks_;
};

}  // namespace pinna::gui
