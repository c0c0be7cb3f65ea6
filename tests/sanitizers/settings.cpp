// Linked into every program of a build with sanitizers.
#include <dlfcn.h>

#include <cstring>

extern "C" {

/// The Vulkan loader unloads its drivers. A report could then not name the library that a leak lies in.
int dlclose(void* /*library*/) noexcept {
    return 0;
}

const char* __lsan_default_suppressions() {
    // Vulkan objects of our own that are left over are found by the validation layer.
    return "leak:libvulkan_lvp.so\n"                   // never frees what it learns of the processor
           "leak:libVkLayer_khronos_validation.so\n";  // leaves some of its own records behind
}

/// These libraries are not built with it. It sees their calls to malloc() and memcpy(), but not the atomics by which
/// they order them. Our own reads and writes are still checked, also in calls that come back from them.
const char* __tsan_default_suppressions() {
    return
        // ZeroMQ's pipes between threads have no locks, and libsodium decrypts into their messages.
        "called_from_lib:libzmq.so\nrace:libzmq.so\ncalled_from_lib:libsodium.so\n"
        // Nor have the queues of Mesa's rasteriser, which calls LLVM under its own locks.
        "called_from_lib:libvulkan_lvp.so\ncalled_from_lib:libLLVM\n"
        // These two unlock in a tail call, which is then passed over as Mesa's or LLVM's, and seem to stay locked.
        "mutex:libxcb.so\ndeadlock:libxcb.so\nmutex:libgcc_s.so\ndeadlock:libgcc_s.so\n"
        // tbb_order.cpp tells of TBB's tasks instead.
        "called_from_lib:libtbb.so\n"
        // GDAL takes each new mutex out of order, before any other thread can know it.
        "deadlock:CPLCreateOrAcquireMutex\n";
}

#ifdef __SANITIZE_THREAD__
/// It turns vfork() into fork(), whose child then runs PROJ's handler. That waits for ever if another thread was in
/// PROJ.
[[gnu::no_sanitize_thread]] int __register_atfork(void (*prepare)(), void (*parent)(), void (*child)(), void* library) {
    Dl_info home{};
    if (dladdr(reinterpret_cast<void*>(child), &home) != 0 && std::strstr(home.dli_fname, "/libproj.") != nullptr)
        return 0;
    const auto theirs = reinterpret_cast<decltype(&__register_atfork)>(dlsym(RTLD_NEXT, "__register_atfork"));
    return theirs(prepare, parent, child, library);
}
#endif

/// A program that a test kills must not take a report with it.
const char* __tsan_default_options() {
    return "halt_on_error=1";
}

/// Tests compare what a program prints.
const char* __lsan_default_options() {
    return "print_suppressions=0";
}
}
