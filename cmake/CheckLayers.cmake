# cmake -DSOURCES=src -DALLOWED=FILE -P CheckLayers.cmake
# Fails if a file under src/NAME includes a header of a library that hw_NAME does not link. The linker alone would not
# notice, since every header is on one include path. ALLOWED sets `libraries`, and `allowed_NAME` for each.
cmake_minimum_required(VERSION 3.25)
include(${ALLOWED})
foreach(library ${libraries})
    file(GLOB_RECURSE files ${SOURCES}/${library}/*pp)
    foreach(file ${files})
        file(STRINGS ${file} includes REGEX "^#include \"[a-z]+/")
        foreach(line ${includes})
            string(REGEX REPLACE "^#include \"([a-z]+)/.*" "\\1" other "${line}")
            if(other IN_LIST libraries AND NOT other IN_LIST allowed_${library})
                message(SEND_ERROR "${file}: ${line}: ${library} does not link ${other}. See src/CMakeLists.txt.")
            endif()
        endforeach()
    endforeach()
endforeach()
