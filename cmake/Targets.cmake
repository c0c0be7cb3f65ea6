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

    # What it may include: the libraries that it names, and what those pass on.
    set(allowed ${name})
    set(passed_on ${name})
    foreach(word ${ARGN})
        if(word MATCHES "^(PUBLIC|PRIVATE)$")
            set(scope ${word})
        elseif(word MATCHES "^hw_" AND NOT word STREQUAL "hw_shaders")
            if(NOT TARGET ${word})
                message(FATAL_ERROR "hw_${name} links ${word}, which is not above it. Libraries link one way.")
            endif()
            get_target_property(theirs ${word} HW_PASSES_ON)
            list(APPEND allowed ${theirs})
            if(scope STREQUAL "PUBLIC")
                list(APPEND passed_on ${theirs})
            endif()
        endif()
    endforeach()
    list(REMOVE_DUPLICATES allowed)
    list(REMOVE_DUPLICATES passed_on)
    set_target_properties(hw_${name} PROPERTIES HW_PASSES_ON "${passed_on}")
    set_property(GLOBAL APPEND_STRING PROPERTY HW_LAYERS "list(APPEND libraries ${name})\nset(allowed_${name} ${allowed})\n")
endfunction()

# After the last hw_library(), it makes the build fail on an include that goes against the links.
function(hw_check_layers)
    get_property(layers GLOBAL PROPERTY HW_LAYERS)
    set(allowed ${PROJECT_BINARY_DIR}/layers.cmake)
    file(CONFIGURE OUTPUT ${allowed} CONTENT "${layers}")
    file(GLOB_RECURSE files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/*pp)
    set(script ${PROJECT_SOURCE_DIR}/cmake/CheckLayers.cmake)
    add_custom_command(OUTPUT layers.checked
        COMMAND ${CMAKE_COMMAND} -DSOURCES=${PROJECT_SOURCE_DIR}/src -DALLOWED=${allowed} -P ${script}
        COMMAND ${CMAKE_COMMAND} -E touch layers.checked
        DEPENDS ${files} ${allowed} ${script} COMMENT "Checking that libraries include only what they link" VERBATIM)
    add_custom_target(layers ALL DEPENDS layers.checked)
endfunction()
