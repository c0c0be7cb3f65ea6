find_package(GTest REQUIRED)
include(GoogleTest)

# These only end a test that hangs.
set(patience 300)
if(HW_SANITIZERS)
    set(patience 1500)
endif()
math(EXPR file_patience "4 * ${patience}")

file(GLOB support CONFIGURE_DEPENDS support/*.cpp)
add_library(hw_test_support STATIC ${support})
target_include_directories(hw_test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(hw_test_support PUBLIC hw_core GTest::gmock GTest::gtest_main)

# tests/NAME holds the tests of src/NAME, and becomes the program test_NAME.
foreach(name core json geo flood formats ground river city vessels air scene pilotage impact display planner state marks tiles flow gpu solver whatif render input cluster tablet ui wall)
    file(GLOB sources CONFIGURE_DEPENDS ${name}/*.cpp)
    if(sources)
        add_executable(test_${name} ${sources})
        target_link_libraries(test_${name} PRIVATE hw_${name} hw_test_support GDAL::GDAL PkgConfig::netcdf TBB::tbb)
        gtest_discover_tests(test_${name} TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST DISCOVERY_TIMEOUT 60
            PROPERTIES TIMEOUT ${patience} ENVIRONMENT HIGHWATER_SOURCE=${PROJECT_SOURCE_DIR})
    endif()
endforeach()

add_executable(bench_frame_lock bench/frame_lock.cpp)
target_include_directories(bench_frame_lock PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bench_frame_lock PRIVATE hw_cluster)
add_test(NAME cluster.TheFrameLockBenchmarkRuns COMMAND bench_frame_lock 10 2)
set_tests_properties(cluster.TheFrameLockBenchmarkRuns PROPERTIES TIMEOUT ${patience})

add_executable(bench_solver bench/solver.cpp)
target_include_directories(bench_solver PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(bench_solver PRIVATE hw_solver)
target_compile_options(bench_solver PRIVATE -O3 -fno-tree-vectorize -fno-trapping-math)

# A Vulkan layer that makes the GPU fail on demand, for tests/e2e/test_gpu_faults.py.
add_library(fault_layer MODULE fault_layer/fault_layer.cpp)
target_link_libraries(fault_layer PRIVATE hw_options)
target_include_directories(fault_layer SYSTEM PRIVATE ${Vulkan_INCLUDE_DIRS})
set_target_properties(fault_layer PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)

add_executable(race sanitizers/race.cpp)
target_link_libraries(race PRIVATE hw_options TBB::tbb)
if(HW_SANITIZERS MATCHES thread)
    add_test(NAME sanitizers.ARaceBetweenTasksIsFound COMMAND race)
    set_tests_properties(sanitizers.ARaceBetweenTasksIsFound PROPERTIES PASS_REGULAR_EXPRESSION "data race.*race.cpp")
endif()

# Other presets only compile it, so that it keeps up with the code.
if(HIGHWATER_FUZZ)
    add_executable(fuzz_parsers fuzz/fuzz_parsers.cpp support/temp_folder.cpp)
    target_link_options(fuzz_parsers PRIVATE -fsanitize=fuzzer)
else()
    add_library(fuzz_parsers OBJECT fuzz/fuzz_parsers.cpp)
endif()
target_include_directories(fuzz_parsers PRIVATE ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(fuzz_parsers PRIVATE hw_input hw_cluster)

# tests/e2e drives the built program as a user would. Debian's Python is the one that has GDAL and netCDF.
find_program(HIGHWATER_PYTHON python3 HINTS /usr/bin REQUIRED)
file(GLOB scripts CONFIGURE_DEPENDS e2e/test_*.py)
foreach(script ${scripts})
    get_filename_component(name ${script} NAME_WE)
    add_test(NAME e2e.${name} COMMAND ${HIGHWATER_PYTHON} -B -m pytest -q -rs -p no:cacheprovider ${script})
    set_tests_properties(e2e.${name} PROPERTIES TIMEOUT ${file_patience} ENVIRONMENT HIGHWATER=$<TARGET_FILE:highwater>)
endforeach()
