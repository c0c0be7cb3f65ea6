# One target per folder. Each depends only on those above it, and includes only what it links.
hw_library(core PUBLIC glm::glm fmt::fmt Threads::Threads PRIVATE date::date-tz PkgConfig::xxhash PkgConfig::stb)

hw_library(json PUBLIC hw_core PRIVATE nlohmann_json::nlohmann_json)

hw_library(geo PUBLIC hw_core PRIVATE GDAL::GDAL PkgConfig::geos PkgConfig::hdf5 TBB::tbb Boost::headers)

hw_library(flood PUBLIC hw_core PRIVATE TBB::tbb Eigen3::Eigen)

hw_library(ground PUBLIC hw_geo hw_flood PRIVATE TBB::tbb)

hw_library(river PUBLIC hw_flood PRIVATE TBB::tbb)

hw_library(formats PUBLIC hw_ground hw_river PRIVATE PkgConfig::netcdf PkgConfig::hdf5 pugixml::pugixml TBB::tbb)

hw_library(city PUBLIC hw_geo PRIVATE PkgConfig::assimp PkgConfig::stb nlohmann_json::nlohmann_json TBB::tbb)

hw_library(vessels PUBLIC hw_formats hw_city PRIVATE pugixml::pugixml)

hw_library(air PUBLIC hw_formats PRIVATE TBB::tbb)

hw_library(scene PUBLIC hw_vessels hw_air hw_json PRIVATE nlohmann_json::nlohmann_json TBB::tbb)

hw_library(impact PUBLIC hw_scene PRIVATE TBB::tbb)

hw_library(display PUBLIC hw_json PRIVATE nlohmann_json::nlohmann_json pugixml::pugixml PkgConfig::stb)

hw_library(pilotage PUBLIC hw_scene)

hw_library(planner PUBLIC hw_scene hw_display PRIVATE TBB::tbb)
# It changes no result, and without it the loops of its energy are not vectorised.
target_compile_options(hw_planner PRIVATE -fno-trapping-math)

hw_library(state PUBLIC hw_planner hw_pilotage PRIVATE nlohmann_json::nlohmann_json)

hw_library(marks PUBLIC hw_state hw_impact PRIVATE TBB::tbb)

hw_library(tiles PUBLIC hw_impact hw_display PRIVATE TBB::tbb)

hw_library(flow PUBLIC hw_state PRIVATE TBB::tbb)
hw_library(gpu PUBLIC hw_core Vulkan::Vulkan)
target_compile_definitions(hw_gpu PUBLIC VULKAN_HPP_NO_CONSTRUCTORS VULKAN_HPP_NO_SETTERS VULKAN_HPP_NO_SPACESHIP_OPERATOR)

hw_library(solver PUBLIC hw_core PRIVATE hw_gpu hw_shaders TBB::tbb)
# These let its loops be vectorised. None lets the compiler assume that numbers are finite.
target_compile_options(hw_solver PRIVATE -fno-trapping-math -ffp-contract=fast $<$<CONFIG:Release>:-O3>)

hw_library(whatif PUBLIC hw_solver hw_marks PRIVATE PkgConfig::xxhash TBB::tbb)

hw_library(render PUBLIC hw_gpu hw_tiles hw_marks hw_flow PRIVATE hw_shaders)

hw_library(input PUBLIC hw_state PRIVATE glfw nlohmann_json::nlohmann_json)
hw_embed(hw_input default_bindings ${PROJECT_SOURCE_DIR}/config/bindings.json)

hw_library(cluster PUBLIC hw_state PRIVATE PkgConfig::zmq PkgConfig::zstd PkgConfig::xxhash nlohmann_json::nlohmann_json TBB::tbb)

hw_library(tablet PUBLIC hw_marks hw_cluster PRIVATE hw_tiles ZLIB::ZLIB nlohmann_json::nlohmann_json Eigen3::Eigen TBB::tbb Boost::headers OpenSSL::SSL
    PkgConfig::apriltag PkgConfig::qrencode PkgConfig::turbojpeg)
hw_embed_client(hw_tablet ${PROJECT_SOURCE_DIR}/apps/tablet)

hw_library(ui PUBLIC hw_render hw_whatif hw_input hw_tablet PRIVATE hw_shaders glfw PkgConfig::imgui nlohmann_json::nlohmann_json)
foreach(weight Regular Medium)
    find_file(HIGHWATER_FONT_${weight} Roboto-${weight}.ttf REQUIRED PATHS /usr/share/fonts
        PATH_SUFFIXES truetype/roboto/unhinted/RobotoTTF google-roboto TTF)
    hw_embed(hw_ui font${weight} ${HIGHWATER_FONT_${weight}})
endforeach()

hw_library(wall PUBLIC hw_ui PRIVATE hw_shaders glfw PkgConfig::imgui)

hw_check_layers()
