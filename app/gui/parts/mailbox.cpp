#include "app/gui/parts/mailbox.hpp"

#include <QCoreApplication>
#include <QEvent>

namespace pinna::gui {

void Mailbox::post(std::function<void()> task) {
    const std::scoped_lock lock(mutex_);
    tasks_.push(std::move(task));
    QCoreApplication::postEvent(this, new QEvent(QEvent::User));
}

void Mailbox::customEvent(QEvent* /*event*/) {
    std::unique_lock lock(mutex_);
    const std::function<void()> task = std::move(tasks_.front());
    tasks_.pop();
    lock.unlock();
    task();
}

}  // namespace pinna::gui
