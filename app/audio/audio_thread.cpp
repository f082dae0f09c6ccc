#include "app/audio/audio_thread.hpp"

#include <condition_variable>
#include <future>
#include <memory>
#include <mutex>
#include <queue>
#include <thread>
#include <utility>

namespace pinna::audio {
namespace {

class TaskQueue {
public:
    void push(std::packaged_task<void()> task) {
        const std::scoped_lock lock(mutex_);
        tasks_.push(std::move(task));
        filled_.notify_one();
    }

    std::packaged_task<void()> pop() {
        std::unique_lock lock(mutex_);
        filled_.wait(lock, [this] { return !tasks_.empty(); });
        std::packaged_task<void()> task = std::move(tasks_.front());
        tasks_.pop();
        return task;
    }

private:
    std::mutex mutex_;
    std::condition_variable filled_;
    std::queue<std::packaged_task<void()>> tasks_;
};

/// The thread is never joined, as it may be stuck for good. It shares the queue, so that outlives main().
TaskQueue& audio_tasks() {
    static const std::shared_ptr<TaskQueue> queue = [] {
        auto made = std::make_shared<TaskQueue>();
        std::thread([made] {
            while (true) made->pop()();
        }).detach();
        return made;
    }();
    return *queue;
}

}  // namespace

bool run_on_audio_thread(std::function<void()> task, std::chrono::seconds deadline) {
    // Moved out to run, so that what the task owns is released on the audio thread, before the caller goes on.
    std::packaged_task<void()> packaged([task = std::move(task)]() mutable { std::exchange(task, nullptr)(); });
    std::future<void> done = packaged.get_future();
    audio_tasks().push(std::move(packaged));
    if (done.wait_for(deadline) != std::future_status::ready) return false;
    done.get();
    return true;
}

}  // namespace pinna::audio
