#include "ui/document.hpp"

#include <fmt/core.h>

#include "core/error.hpp"
#include "core/files.hpp"
#include "json/json_file.hpp"
#include "scene/scene_save.hpp"
#include "ui/agenda.hpp"

namespace hw {

namespace fs = std::filesystem;

Document sceneDocument(Agenda& agenda, const SceneRequest& request) {
    Programme& programme = agenda.programme();
    const Scene& scene = agenda.scene();
    return {
        .noun = "scene",
        .unsaved = programme.sceneUnsaved(),
        .file = programme.sceneFile().empty() ? scene.sources.sceneFile : programme.sceneFile(),
        .suggestedPath =
            [&] { return programme.sceneFile().empty() ? suggestedScenePath(request, scene) : programme.sceneFile(); },
        .needsName = "The scene file holds the places and the what-ifs, and refers to the data where they are.",
        .write =
            [&](const fs::path& file) {
                const auto& scenarios = programme.scenarios();
                saveScene(request, scene, programme.ownPlaces(), programme.settings(), file,
                          scenarios ? &*scenarios : nullptr, programme.air() ? &*programme.air() : nullptr);
                programme.markSceneSaved(file);
            }};
}

Document tourDocument(Agenda& agenda) {
    Programme& programme = agenda.programme();
    return {.noun = "tour",
            .unsaved = programme.tourUnsaved(),
            .file = programme.tour() ? programme.tour()->file : fs::path(),
            .suggestedPath = [&] { return suggestedTourPath(programme.tour().value_or(Tour()), agenda.scene()); },
            .needsName = "A tour is kept in a file of its own. Play or film it with --tour-file.",
            .write =
                [&](const fs::path& file) {
                    const Tour* tour = agenda.knownTour();
                    if (tour == nullptr) throw InputError("The tour is still being planned. Try again in a moment.");
                    saveTour(*tour, agenda.scene(), programme.lastingPlaces(), file);
                    programme.setTour(*tour);
                    programme.markTourSaved(file);
                },
            .read =
                [&](const fs::path& file) {
                    requireFile(file);
                    keepUnsaved(tourDocument(agenda), *agenda.scene().reporter);
                    agenda.openTour(file);
                }};
}

bool holdsTour(const fs::path& file) {
    // It is read on the window's thread, and anything larger is something else.
    constexpr std::uintmax_t mostBytes = 4 << 20;
    std::error_code error;
    if (!fs::is_regular_file(file, error) || fs::file_size(file, error) > mostBytes) return false;
    try {
        return JsonValue::readFile(file).find("stops").has_value();
    } catch (const InputError&) {
        return false;
    }
}

void keepUnsaved(const Document& document, Reporter& reporter) {
    if (!document.unsaved) return;
    try {
        const fs::path spare = configFolder() / fmt::format("unsaved-{}.json", document.noun);
        fs::create_directories(configFolder());
        document.write(spare);
        reporter.warn(fmt::format("The {} had unsaved changes. They are in {}.", document.noun, spare.string()));
    } catch (const std::exception& error) {
        reporter.warn(fmt::format("The {}'s unsaved changes could not be kept. {}", document.noun, error.what()));
    }
}

}  // namespace hw
