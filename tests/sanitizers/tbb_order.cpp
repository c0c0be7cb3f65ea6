// Debian's TBB is not built with ThreadSanitizer, which therefore cannot see that a task starts after it is spawned and
// ends before its wait does. These stand in front of TBB's entry points and tell it so. They add no other order, so a
// race between two tasks is still found. A suppression would hide every one of those.
#include <dlfcn.h>
#include <oneapi/tbb/parallel_pipeline.h>
#include <oneapi/tbb/task_arena.h>

#include <functional>

extern "C" void __tsan_acquire(void* address);
extern "C" void __tsan_release(void* address);

namespace tbb::detail::r1 {
namespace {

/// TBB's own function of the same name.
template <class Function>
Function* theirs(Function* ours) {
    Dl_info symbol{};
    dladdr(reinterpret_cast<void*>(ours), &symbol);
    return reinterpret_cast<Function*>(dlsym(RTLD_NEXT, symbol.dli_sname));
}

/// It deletes itself once its task has run. If that throws, TBB calls cancel() next.
class HandedOver final : public d1::task {
public:
    explicit HandedOver(d1::task& task) : task_(task) {}

    static d1::task& of(d1::task& task) {
        auto* handed = new HandedOver(task);
        __tsan_release(handed);
        return *handed;
    }
    d1::task* execute(d1::execution_data& data) override { return run(&d1::task::execute, data); }
    d1::task* cancel(d1::execution_data& data) override { return run(&d1::task::cancel, data); }

private:
    d1::task* run(d1::task* (d1::task::*step)(d1::execution_data&), d1::execution_data& data) {
        __tsan_acquire(this);
        d1::task* next = (task_.*step)(data);
        delete this;
        return next;
    }

    d1::task& task_;
};

class AtExit {
public:
    explicit AtExit(std::function<void()> action) : action_(std::move(action)) {}
    ~AtExit() { action_(); }
    AtExit(const AtExit&) = delete;
    AtExit& operator=(const AtExit&) = delete;

private:
    std::function<void()> action_;
};

/// An arena with no free slot has another thread make the call.
class Delegated final : public d1::delegate_base {
public:
    explicit Delegated(d1::delegate_base& call) : call_(call) {}

    bool operator()() const override {
        auto* self = const_cast<Delegated*>(this);
        __tsan_acquire(self);
        const AtExit done([self] { __tsan_release(self); });
        return call_();
    }

private:
    d1::delegate_base& call_;
};

/// TBB's pools hand a block to one thread after another.
void* taken(void* block) {
    __tsan_acquire(block);
    return block;
}

}  // namespace

void spawn(d1::task& task, d1::task_group_context& group) {
    theirs<void(d1::task&, d1::task_group_context&)>(spawn)(HandedOver::of(task), group);
}

void spawn(d1::task& task, d1::task_group_context& group, d1::slot_id slot) {
    theirs<void(d1::task&, d1::task_group_context&, d1::slot_id)>(spawn)(HandedOver::of(task), group, slot);
}

void enqueue(d1::task& task, d1::task_arena_base* arena) {
    theirs<void(d1::task&, d1::task_arena_base*)>(enqueue)(HandedOver::of(task), arena);
}

void execute_and_wait(d1::task& task, d1::task_group_context& group, d1::wait_context& wait,
                      d1::task_group_context& waitGroup) {
    // Tasks count themselves off in TBB's headers, where that is seen. This reads the count there too.
    const AtExit done([&] { wait.reserve(0); });
    theirs(execute_and_wait)(task, group, wait, waitGroup);
}

void execute(d1::task_arena_base& arena, d1::delegate_base& call) {
    Delegated delegated(call);
    __tsan_release(&delegated);
    const AtExit done([&] { __tsan_acquire(&delegated); });
    theirs(execute)(arena, delegated);
}

/// Its stages are ordered by locks that cannot be reached from here, so it runs on one thread and goes unchecked.
void parallel_pipeline(d1::task_group_context& group, std::size_t tokens, const d1::filter_node& filters) {
    task_arena(1).execute([&] { theirs(parallel_pipeline)(group, tokens, filters); });
}

void* allocate(d1::small_object_pool*& pool, std::size_t bytes) {
    return taken(theirs<void*(d1::small_object_pool*&, std::size_t)>(allocate)(pool, bytes));
}

void* allocate(d1::small_object_pool*& pool, std::size_t bytes, const d1::execution_data& data) {
    return taken(
        theirs<void*(d1::small_object_pool*&, std::size_t, const d1::execution_data&)>(allocate)(pool, bytes, data));
}

void deallocate(d1::small_object_pool& pool, void* block, std::size_t bytes) {
    __tsan_release(block);
    theirs<void(d1::small_object_pool&, void*, std::size_t)>(deallocate)(pool, block, bytes);
}

void deallocate(d1::small_object_pool& pool, void* block, std::size_t bytes, const d1::execution_data& data) {
    __tsan_release(block);
    theirs<void(d1::small_object_pool&, void*, std::size_t, const d1::execution_data&)>(deallocate)(pool, block, bytes,
                                                                                                    data);
}

void* cache_aligned_allocate(std::size_t bytes) {
    return taken(theirs(cache_aligned_allocate)(bytes));
}

void cache_aligned_deallocate(void* block) {
    __tsan_release(block);
    theirs(cache_aligned_deallocate)(block);
}

}  // namespace tbb::detail::r1
