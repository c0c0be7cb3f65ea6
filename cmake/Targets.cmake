add_library(hw_options INTERFACE)
target_include_directories(hw_options INTERFACE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/shaders/include)
target_compile_options(hw_options INTERFACE $<$<COMPILE_LANGUAGE:CXX>:
    -Wall -Wextra -Wpedantic -Wshadow -Wno-missing-field-initializers -fno-math-errno
    $<$<BOOL:${HIGHWATER_WERROR}>:-Werror>>)
target_compile_definitions(hw_options INTERFACE GLM_FORCE_CTOR_INIT GLM_FORCE_DEPTH_ZERO_TO_ONE)

# hw_library(NAME PUBLIC ... PRIVATE ...) makes hw_NAME from every source under src/NAME.
function(hw_library name)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/${name}/*.cpp)
    add_library(hw_${name} STATIC ${sources})
    target_link_libraries(hw_${name} PUBLIC hw_options ${ARGN})
endfunction()
