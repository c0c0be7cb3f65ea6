#pragma once

#include "json/json_file.hpp"
#include "scene/scene_file.hpp"

namespace hw {

// Parts of a scene file's layers. Each throws InputError.

Crs readCrs(const JsonValue& value);
std::filesystem::path pathIn(const JsonValue& name, const std::filesystem::path& sceneFile);
/// From one name, or a list that is not empty.
std::vector<std::filesystem::path> pathsIn(const JsonValue& names, const std::filesystem::path& sceneFile);
/// The object's "fields", if it has any.
std::map<std::string, std::string> readFields(const JsonValue& object, const std::vector<std::string>& roles,
                                              Reporter& reporter);

/// From a flood that has "sections".
RiverSource readRiverSource(const JsonValue& flood, const std::filesystem::path& sceneFile);
TrackSource readTrackSource(const JsonValue& item, const std::filesystem::path& sceneFile, Reporter& reporter);
AirSource readAirSource(const JsonValue& item, const std::filesystem::path& sceneFile, Reporter& reporter);
AirWishes readAirWishes(const JsonValue& item);

}  // namespace hw
