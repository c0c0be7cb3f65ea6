// TBB keeps its tasks in memory that LeakSanitizer does not search, so what a task holds would seem lost if the program
// ended before it ran. These take its place, and give AddressSanitizer sight of the tasks besides.
#include <oneapi/tbb/task_arena.h>

#include <new>

extern "C" void __lsan_ignore_object(const void* block);

namespace tbb::detail::r1 {
namespace {

constexpr std::align_val_t alignment{max_nfs_size};

}  // namespace

void* allocate(d1::small_object_pool*& pool, std::size_t bytes) {
    void* block = ::operator new(bytes, alignment);
    __lsan_ignore_object(block);
    pool = static_cast<d1::small_object_pool*>(block);  // it is only handed back
    return block;
}

void* allocate(d1::small_object_pool*& pool, std::size_t bytes, const d1::execution_data& /*data*/) {
    return allocate(pool, bytes);
}

void deallocate(d1::small_object_pool& /*pool*/, void* block, std::size_t /*bytes*/) {
    ::operator delete(block, alignment);
}

void deallocate(d1::small_object_pool& pool, void* block, std::size_t bytes, const d1::execution_data& /*data*/) {
    deallocate(pool, block, bytes);
}

}  // namespace tbb::detail::r1
