# Shaders, fonts and the tablet's page are inside the programs. The rest is found from the program's own place, as
# ../share/highwater, so those two folders are not configurable and any prefix works.
set(shared share/highwater)
set(generated ${PROJECT_BINARY_DIR}/manuals)

add_custom_command(OUTPUT ${generated}/man1/highwater.1
    COMMAND highwater --write-manuals ${generated}
    COMMAND highwater-node --write-manuals ${generated}
    DEPENDS highwater highwater-node COMMENT "Writing the manual pages and shell completion" VERBATIM)
add_custom_target(manuals ALL DEPENDS ${generated}/man1/highwater.1)

install(TARGETS highwater highwater-node DESTINATION bin)
install(DIRECTORY data config DESTINATION ${shared})
install(DIRECTORY docs DESTINATION share/doc/highwater)
install(FILES README.md packaging/copyright DESTINATION share/doc/highwater)
install(DIRECTORY ${generated}/man1 DESTINATION share/man)
install(DIRECTORY ${generated}/completions DESTINATION share/bash-completion)
install(FILES packaging/highwater.desktop DESTINATION share/applications)
install(FILES packaging/highwater.svg DESTINATION share/icons/hicolor/scalable/apps)
# The unit names its program in full, and the prefix is known only now.
install(CODE "
    cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX OUTPUT_VARIABLE prefix)
    configure_file([[${PROJECT_SOURCE_DIR}/packaging/highwater-node@.service.in]] [[${generated}/highwater-node@.service]] @ONLY)")
install(FILES ${generated}/highwater-node@.service DESTINATION share/systemd/user)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME highwater)
set(CPACK_PACKAGE_CONTACT "The Highwater project")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "flood model output as a 3D city, on one screen or a room of them")
set(CPACK_DEBIAN_PACKAGE_DESCRIPTION "Highwater draws storm surge and river floods to scale over real terrain and
buildings. This package holds the viewer and the render node.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_STRIP_FILES ON)
# Libraries are found from the programs. These are what is loaded, read or run only while they work.
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libvulkan1, mesa-vulkan-drivers | vulkan-icd, tzdata")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "ffmpeg, openssh-client")
include(CPack)
