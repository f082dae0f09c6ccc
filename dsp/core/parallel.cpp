#include "dsp/core/parallel.hpp"

#include <algorithm>
#include <atomic>
#include <exception>
#include <thread>
#include <vector>

namespace pinna::dsp {

int worker_count() {
    static const int count = std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
    return count;
}

void parallel_for(int count, const std::function<void(int)>& task) {
    thread_local bool inside_task = false;
    const int workers = inside_task ? 1 : std::min(count, worker_count());
    if (workers <= 1) {
        for (int i = 0; i < count; ++i) task(i);
        return;
    }
    std::atomic<int> next = 0;
    std::atomic<bool> failed = false;
    std::exception_ptr failure;
    const auto work = [&] {
        inside_task = true;
        try {
            for (int i = next++; i < count && !failed; i = next++) task(i);
        } catch (...) {
            if (!failed.exchange(true)) failure = std::current_exception();
        }
        inside_task = false;
    };
    {
        std::vector<std::jthread> helpers;
        for (int i = 1; i < workers; ++i) helpers.emplace_back(work);
        work();
    }
    if (failure) std::rethrow_exception(failure);
}

}  // namespace pinna::dsp
