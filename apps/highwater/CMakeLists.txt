file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_executable(highwater ${sources})
target_link_libraries(highwater PRIVATE hw_ui CLI11::CLI11 nlohmann_json::nlohmann_json)
set_source_files_properties(main.cpp PROPERTIES COMPILE_DEFINITIONS HIGHWATER_VERSION="${PROJECT_VERSION}")
