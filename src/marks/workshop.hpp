#pragma once

#include <memory>

#include "marks/painting.hpp"
#include "marks/tool.hpp"
#include "scene/probe.hpp"

namespace hw {

/// Who sees something. Each takes in those before it.
enum class Audience : std::uint8_t { Own, Tablets, Walls };

/// Everyone's marks and overlays, and who may see them. Slow work is done on a thread of its own. Safe on any thread.
class Workshop {
public:
    using Person = std::uint32_t;
    /// Whoever has the window, the gamepad or the wand. All of theirs is on the walls.
    static constexpr Person host = 0;

    struct Owner {
        Person person = host;
        std::string name;
        Rgba colour;
    };
    /// A mark, as someone is shown it.
    struct Note {
        std::uint32_t id = 0;
        Owner owner;
        Audience audience = Audience::Own;
        Mark mark;
        std::size_t place = 0;   ///< among the things along its ray
        std::size_t places = 1;  ///< how many those are
        Card card;
        std::shared_ptr<const std::vector<Probe>> history;  ///< null until it is read, or if the tool plots none
    };
    struct Overlay {
        Owner owner;
        Audience audience = Audience::Own;
        OverlayChoice choice;
        std::optional<Painting> painting;  ///< the last that was finished
        bool pending = true;               ///< it is not yet that of `choice`
        std::string fault;
    };
    /// What is on the walls now.
    struct Stage {
        std::shared_ptr<const Scene> scene;  ///< null until there is one
        FrameState state;
        std::shared_ptr<const std::vector<Field>> fields;
    };

    explicit Workshop(DiskCache cache);
    ~Workshop();

    /// For each frame. Another scene clears every mark and overlay.
    void show(const std::shared_ptr<const Scene>& scene, const FrameState& state);
    /// For the same scene with a longer run, which keeps them.
    void carryTo(const std::shared_ptr<const Scene>& scene);
    Stage stage() const;
    /// What the layers have found, a change that is being drawn, and the ships go with all that is on the walls.
    void post(LayerFindings findings, std::vector<glm::dvec3> sketch = {}, Shipping shipping = {});

    /// A newcomer gets the colour that fewest have.
    Owner admit(std::string name);
    /// Takes all that is theirs away.
    void dismiss(Person person);

    /// Marks the first thing along the ray that suits the tool. Returns a line for the user if there is none.
    std::string use(Person person, const Tool& tool, const Ray& ray);
    /// Moves their latest mark along its ray, to the thing behind it or before it. Likewise.
    std::string step(Person person, int steps);
    /// These leave other people's marks alone, unless the host asks. With no id, it is the person's latest.
    void remove(Person person, std::optional<std::uint32_t> id = {});
    void share(Person person, std::uint32_t id, Audience audience);
    void setRadius(Person person, std::uint32_t id, double radiusM);

    /// Nothing takes their overlay away. Throws InputError for an unknown field.
    void chooseOverlay(Person person, std::optional<OverlayChoice> choice);
    void shareOverlay(Person person, Audience audience);
    /// Makes all that is on the walls private again, but for the host's, which goes.
    void clearWalls();

    /// The latest first.
    std::vector<Note> notesFor(Person person, LengthUnit unit) const;
    /// Their own, or else the one that was shared last.
    std::optional<Overlay> overlayFor(Person person) const;
    /// What a tablet draws. One that sees the walls through its camera needs nothing that is on them.
    Markup markupFor(Person person, bool seesWalls) const;
    Markup onWalls() const;

private:
    struct Parts;
    std::unique_ptr<Parts> parts_;
};

}  // namespace hw
