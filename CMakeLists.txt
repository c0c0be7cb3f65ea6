cmake_minimum_required(VERSION 3.25)
project(Highwater VERSION 0.1.0 LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

option(HIGHWATER_WERROR "Treat compiler warnings as errors" OFF)
option(HIGHWATER_TESTS "Build the tests" ON)

include(cmake/Dependencies.cmake)
include(cmake/Targets.cmake)
include(cmake/Sanitizers.cmake)
include(cmake/Embed.cmake)

add_subdirectory(shaders)
add_subdirectory(src)
add_subdirectory(apps/common)
add_subdirectory(apps/highwater)
add_subdirectory(apps/node)
include(cmake/Install.cmake)

if(HIGHWATER_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
