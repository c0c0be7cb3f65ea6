// Two of TBB's tasks write one number. ThreadSanitizer must say so, whatever it has been told to pass over.
#include <oneapi/tbb/global_control.h>
#include <oneapi/tbb/parallel_invoke.h>
#include <oneapi/tbb/task_arena.h>

#include <atomic>
#include <thread>

int main() {
    const tbb::global_control threads(tbb::global_control::max_allowed_parallelism, 2);
    std::atomic<int> begun = 0;
    int shared = 0;
    const auto write = [&] {
        begun.fetch_add(1, std::memory_order_relaxed);
        while (begun.load(std::memory_order_relaxed) < 2) std::this_thread::yield();
        ++shared;
    };
    tbb::task_arena(2).execute([&] { tbb::parallel_invoke(write, write); });
    return shared;
}
