# What both programs share. They take its objects whole, since nothing refers to allocation.cpp.
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(hw_program OBJECT ${sources})
target_include_directories(hw_program PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(hw_program PUBLIC hw_core PRIVATE CLI11::CLI11)
set_source_files_properties(command_line.cpp PROPERTIES COMPILE_DEFINITIONS HIGHWATER_VERSION="${PROJECT_VERSION}")

# Sanitizers bring their own allocator. See allocation.cpp for why this one is used.
if(NOT HW_SANITIZERS)
    pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET GLOBAL jemalloc)
    target_link_libraries(hw_program PUBLIC PkgConfig::jemalloc)
endif()
