# HW_SANITIZERS is what -fsanitize names in this build's flags, or empty.
string(REGEX MATCH "-fsanitize=[^ ]+" HW_SANITIZERS "${CMAKE_CXX_FLAGS} ${CMAKE_CXX_FLAGS_RELEASE}")

# Links tests/sanitizers/NAME.cpp into every program if the sanitizers match. Other builds only compile it, for lint.
function(hw_for_sanitizers name pattern)
    add_library(hw_${name} OBJECT ${PROJECT_SOURCE_DIR}/tests/sanitizers/${name}.cpp)
    if(HW_SANITIZERS MATCHES ${pattern})
        foreach(item $<TARGET_OBJECTS:hw_${name}> ${ARGN})
            target_link_libraries(hw_options INTERFACE $<$<STREQUAL:$<TARGET_PROPERTY:TYPE>,EXECUTABLE>:${item}>)
        endforeach()
    endif()
endfunction()

hw_for_sanitizers(settings .)
hw_for_sanitizers(tbb_tasks address)
hw_for_sanitizers(tbb_order thread TBB::tbb -rdynamic)
