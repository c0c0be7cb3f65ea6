#pragma once

#include <span>

#include "json/json_file.hpp"
#include "scene/changes.hpp"
#include "scene/scene.hpp"

namespace hw {

// These read parts of a scene file's simulation into the scene's coordinates, and throw InputError.

/// From [x, y], which may be in degrees, or from an object with x and y or with lon and lat.
glm::dvec2 readScenePoint(const JsonValue& value, const Scene& scene);
/// The items of a list, or the one that stands in place of it; none if the key is absent.
std::vector<JsonValue> itemsOf(const JsonValue& object, const char* key, std::size_t most);
/// An object's barriers, breaches and pours.
Changes readChanges(const JsonValue& object, const Scene& scene);
/// An object's bounds and cell.
void readGridChoice(const JsonValue& object, Scenario& into);
std::vector<Scenario> readScenarios(const JsonValue& simulation, const Scene& scene);

/// Puts them in `root`, which `file` was read into. What has not been edited stays as it was written.
void putScenarios(nlohmann::ordered_json& root, const JsonValue* file, std::span<const Scenario> scenarios,
                  const Scene& scene);

}  // namespace hw
