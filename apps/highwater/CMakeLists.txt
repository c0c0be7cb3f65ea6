file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(highwater ${sources})
target_link_libraries(highwater PRIVATE hw_ui CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS HIGHWATER_VERSION="${PROJECT_VERSION}")

# Sanitizers bring their own allocator. See allocation.cpp for why this one is used.
if(NOT "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE}" MATCHES "-fsanitize")
    pkg_check_modules(jemalloc REQUIRED IMPORTED_TARGET jemalloc)
    target_link_libraries(highwater PRIVATE PkgConfig::jemalloc)
endif()
