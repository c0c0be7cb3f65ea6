#include "marks/workshop.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <condition_variable>
#include <map>
#include <mutex>
#include <thread>

#include "core/process.hpp"

namespace hw {
namespace {

/// Far apart with any colour vision, and none is the water's. The first is the host's.
constexpr std::array<Rgba, 8> colours{{{255, 150, 40, 255},
                                       {255, 96, 176, 255},
                                       {140, 230, 80, 255},
                                       {255, 226, 60, 255},
                                       {184, 140, 255, 255},
                                       {255, 104, 88, 255},
                                       {60, 226, 190, 255},
                                       {226, 190, 150, 255}}};

std::vector<Mark> marksAlong(const Workshop::Stage& stage, const Tool& tool, const Ray& ray) {
    constexpr std::size_t most = 32;
    const Scene& scene = *stage.scene;
    const bool water = stage.state.layers.water && stepsAreHeld(scene, stage.state.floodTime);
    std::vector<Mark> marks;
    for (const Pick& pick : picksAlong(
             scene, ray, {stage.state.layers.buildings, water ? std::optional(stage.state.floodTime) : std::nullopt})) {
        if (const auto mark = marks.size() < most ? tool.markAt(scene, pick) : std::nullopt) marks.push_back(*mark);
    }
    return marks;
}

}  // namespace

struct Workshop::Parts {
    struct Standing {
        Note note;
        std::vector<Mark> along;
        bool traced = false;  ///< its history has been read, or cannot be
    };
    struct Easel {
        Overlay overlay;
        std::uint64_t sharedAt = 0;
        std::shared_ptr<Painter> painter = std::make_shared<Painter>();  ///< for the worker alone
    };

    explicit Parts(DiskCache given) : cache(std::move(given)) {}

    /// Null unless the person may change it.
    Standing* find(Person person, std::optional<std::uint32_t> id) {
        const auto found = std::ranges::find_if(marks, [&](const Standing& each) {
            return id ? each.note.id == *id && (person == host || each.note.owner.person == person)
                      : each.note.owner.person == person;
        });
        return found == marks.end() ? nullptr : &*found;
    }

    static void moveTo(Standing& standing, std::size_t place) {
        Mark& mark = standing.note.mark;
        mark.position = standing.along.at(place).position;
        mark.building = standing.along[place].building;
        standing.note.place = place;
        standing.note.history.reset();
        standing.traced = false;
    }

    /// Of those that `sees`, the person's own, or else the one that was shared last.
    template <class Sees>
    const Overlay* easelFor(std::optional<Person> person, const Sees& sees) const {
        const Easel* best = nullptr;
        for (const auto& [owner, easel] : easels) {
            if (!sees(owner, easel.overlay.audience)) continue;
            if (owner == person) return &easel.overlay;
            if (best == nullptr || easel.sharedAt > best->sharedAt) best = &easel;
        }
        return best != nullptr ? &best->overlay : nullptr;
    }

    template <class Sees>
    Markup markupOf(std::optional<Person> person, const Sees& sees) const {
        Markup markup;
        for (const Standing& each : marks) {
            if (sees(each.note.owner.person, each.note.audience)) markup.marks.push_back(each.note.mark);
        }
        if (sees(host, Audience::Walls)) {
            markup.findings = findings;
            markup.sketch = sketch;
            markup.shipping = shipping;
            markup.air = stage.state.air;
            if (stage.state.layers.section) markup.section = stage.state.section;
        }
        const Overlay* overlay = easelFor(person, sees);
        if (overlay != nullptr && overlay->painting) markup.paint = overlay->painting->paint;
        return markup;
    }

    void paintFor(Person person, const Stage& now, std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
        const Easel before = easels.at(person);
        if (!before.overlay.fault.empty()) return;
        std::optional<Painting> painting;
        std::string fault;
        lock.unlock();
        try {
            painting =
                before.painter->paint(*now.scene, *now.fields, before.overlay.choice, now.state.floodTime, cache, stop);
        } catch (const std::exception& error) {
            fault = error.what();
        }
        if (!fault.empty() && !stop.stop_requested()) now.scene->reporter->warn(fault);
        lock.lock();
        const auto easel = easels.find(person);
        if (easel == easels.end() || easel->second.painter != before.painter) return;
        Overlay& overlay = easel->second.overlay;
        overlay.painting = std::move(painting);
        overlay.pending = overlay.choice != before.overlay.choice;
        if (!overlay.pending) overlay.fault = fault;
    }

    void paintAll(std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
        const Stage now = stage;
        for (auto next = easels.begin(); next != easels.end() && stage.scene == now.scene;) {
            const Person person = next->first;
            paintFor(person, now, lock, stop);
            next = easels.upper_bound(person);
        }
        // A master that draws nothing reads no step for itself.
        if (marks.empty()) return;
        lock.unlock();
        try {
            holdSteps(*now.scene, now.state.floodTime);
        } catch (const std::exception& error) {
            now.scene->reporter->warn(error.what());
        }
        lock.lock();
    }

    void traceOne(std::unique_lock<std::mutex>& lock, const std::stop_token& stop) {
        const auto wanting = std::ranges::find_if(marks, [](const Standing& each) {
            return !each.traced && findTool(each.note.mark.tool)->info().plotsDepth;
        });
        if (wanting == marks.end() || !stage.scene->flood->source().isComplete()) return;
        const Note note = wanting->note;
        const std::shared_ptr<const Scene> scene = stage.scene;
        const auto still = [&] {
            Standing* standing = find(host, note.id);
            return standing != nullptr && standing->note.mark.position == note.mark.position ? standing : nullptr;
        };
        std::vector<Probe> history;
        lock.unlock();
        try {
            history = probeHistory(*scene, note.mark.position, [&](double) {
                const std::lock_guard brief(mutex);
                return !stop.stop_requested() && still() != nullptr;
            });
        } catch (const std::exception& error) {
            scene->reporter->warn(error.what());
        }
        lock.lock();
        Standing* standing = still();
        if (standing == nullptr || scene != stage.scene) return;
        standing->traced = true;
        if (history.size() == scene->flood->info().times.size())
            standing->note.history = std::make_shared<const std::vector<Probe>>(std::move(history));
    }

    /// Calls `chore` again and again, but only while there is anything to see to.
    std::jthread repeat(void (Parts::*chore)(std::unique_lock<std::mutex>&, const std::stop_token&)) {
        return std::jthread([this, chore](const std::stop_token& stop) {
            lowerThreadPriority();
            std::unique_lock lock(mutex);
            while (changed.wait(lock, stop, [&] { return !marks.empty() || !easels.empty(); }) &&
                   !stop.stop_requested()) {
                (this->*chore)(lock, stop);
                changed.wait_for(lock, stop, std::chrono::milliseconds(20), [] { return false; });
            }
        });
    }

    DiskCache cache;
    mutable std::mutex mutex;
    std::condition_variable_any changed;
    Stage stage;
    LayerFindings findings;
    std::vector<glm::dvec3> sketch;
    Shipping shipping;
    std::optional<Transform> toLonLat;  ///< made on first use
    std::map<Person, Owner> people{{host, {host, "The operator", colours[0]}}};
    std::vector<Standing> marks;  ///< the latest first
    std::map<Person, Easel> easels;
    std::uint32_t count = 0;  ///< numbers people, marks and sharings
    // A plot takes a whole run to read, and must not hold up an overlay.
    std::jthread paintingThread = repeat(&Parts::paintAll);
    std::jthread tracingThread = repeat(&Parts::traceOne);
};

Workshop::Workshop(DiskCache cache) : parts_(std::make_unique<Parts>(std::move(cache))) {}

Workshop::~Workshop() = default;

void Workshop::show(const std::shared_ptr<const Scene>& scene, const FrameState& state) {
    const std::lock_guard lock(parts_->mutex);
    parts_->stage.state = state;
    if (std::exchange(parts_->stage.scene, scene) == scene) return;
    parts_->stage.fields = std::make_shared<const std::vector<Field>>(fieldsOf(*scene));
    parts_->toLonLat.reset();
    parts_->marks.clear();
    parts_->easels.clear();
}

void Workshop::carryTo(const std::shared_ptr<const Scene>& scene) {
    const std::lock_guard lock(parts_->mutex);
    parts_->stage.scene = scene;
    parts_->stage.fields = std::make_shared<const std::vector<Field>>(fieldsOf(*scene));
    const std::size_t buildings = scene->buildings ? scene->buildings->count() : 0;
    std::erase_if(parts_->marks, [&](const Parts::Standing& each) {
        return std::ranges::any_of(each.along, [&](const Mark& mark) { return mark.building >= buildings; });
    });
    for (Parts::Standing& standing : parts_->marks) Parts::moveTo(standing, standing.note.place);
    for (auto& easel : parts_->easels) easel.second.painter = std::make_shared<Painter>();
}

Workshop::Stage Workshop::stage() const {
    const std::lock_guard lock(parts_->mutex);
    return parts_->stage;
}

void Workshop::post(LayerFindings findings, std::vector<glm::dvec3> sketch, Shipping shipping) {
    const std::lock_guard lock(parts_->mutex);
    parts_->shipping = std::move(shipping);
    parts_->sketch = std::move(sketch);
    parts_->findings = std::move(findings);
}

Workshop::Owner Workshop::admit(std::string name) {
    const std::lock_guard lock(parts_->mutex);
    const auto wearers = [&](Rgba colour) {
        return std::ranges::count(parts_->people, colour, [](const auto& each) { return each.second.colour; });
    };
    const Owner owner{++parts_->count, std::move(name), std::ranges::min(colours, {}, wearers)};
    return parts_->people[owner.person] = owner;
}

void Workshop::dismiss(Person person) {
    const std::lock_guard lock(parts_->mutex);
    std::erase_if(parts_->marks, [&](const Parts::Standing& each) { return each.note.owner.person == person; });
    parts_->easels.erase(person);
    parts_->people.erase(person);
}

std::string Workshop::use(Person person, const Tool& tool, const Ray& ray) {
    const Stage now = stage();
    const Tool::Info info = tool.info();
    Parts::Standing standing{.along = now.scene ? marksAlong(now, tool, ray) : std::vector<Mark>()};
    const std::lock_guard lock(parts_->mutex);
    if (standing.along.empty() || parts_->stage.scene != now.scene || !parts_->people.contains(person))
        return info.hint + '.';
    const Owner& owner = parts_->people.at(person);
    standing.note = {.id = ++parts_->count,
                     .owner = owner,
                     .audience = person == host ? Audience::Walls : Audience::Own,
                     .mark = {.tool = info.name, .radiusM = info.radiusM, .colour = owner.colour},
                     .places = standing.along.size()};
    Parts::moveTo(standing, 0);
    std::size_t kept = 1;
    std::erase_if(parts_->marks, [&](const Parts::Standing& each) {
        if (each.note.owner.person != person || each.note.mark.tool != info.name) return false;
        if (kept == 1) standing.note.mark.radiusM = each.note.mark.radiusM;
        return ++kept > info.most;
    });
    parts_->marks.insert(parts_->marks.begin(), std::move(standing));
    parts_->changed.notify_all();
    return {};
}

std::string Workshop::step(Person person, int steps) {
    const std::lock_guard lock(parts_->mutex);
    Parts::Standing* standing = parts_->find(person, {});
    if (standing == nullptr) return "Mark something first.";
    const auto from = static_cast<std::ptrdiff_t>(standing->note.place);
    const std::ptrdiff_t to = std::clamp<std::ptrdiff_t>(from + steps, 0, std::ssize(standing->along) - 1);
    if (to == from) return steps > 0 ? "There is nothing behind it." : "There is nothing before it.";
    Parts::moveTo(*standing, to);
    return {};
}

void Workshop::remove(Person person, std::optional<std::uint32_t> id) {
    const std::lock_guard lock(parts_->mutex);
    if (const Parts::Standing* standing = parts_->find(person, id))
        parts_->marks.erase(parts_->marks.begin() + (standing - parts_->marks.data()));
}

void Workshop::share(Person person, std::uint32_t id, Audience audience) {
    const std::lock_guard lock(parts_->mutex);
    if (Parts::Standing* standing = parts_->find(person, id)) standing->note.audience = audience;
}

void Workshop::setRadius(Person person, std::uint32_t id, double radiusM) {
    constexpr double mostM = 2000;
    const std::lock_guard lock(parts_->mutex);
    if (Parts::Standing* standing = parts_->find(person, id))
        standing->note.mark.radiusM = std::clamp(radiusM, 0.0, mostM);
}

void Workshop::chooseOverlay(Person person, std::optional<OverlayChoice> choice) {
    const std::lock_guard lock(parts_->mutex);
    if (!choice || !parts_->stage.fields || !parts_->people.contains(person)) {
        parts_->easels.erase(person);
        return;
    }
    choice->field = findField(*parts_->stage.fields, choice->field).name;
    Parts::Easel& easel = parts_->easels[person];
    // Sharing one field is no leave to show the next.
    if (easel.overlay.choice.field != choice->field)
        easel = {{parts_->people.at(person), person == host ? Audience::Walls : Audience::Own}, ++parts_->count};
    easel.overlay.choice = std::move(*choice);
    easel.overlay.pending = true;
    easel.overlay.fault.clear();
    parts_->changed.notify_all();
}

void Workshop::shareOverlay(Person person, Audience audience) {
    const std::lock_guard lock(parts_->mutex);
    const auto easel = parts_->easels.find(person);
    if (easel == parts_->easels.end()) return;
    easel->second.overlay.audience = audience;
    easel->second.sharedAt = ++parts_->count;
}

void Workshop::clearWalls() {
    const std::lock_guard lock(parts_->mutex);
    const auto takeDown = [](Audience& audience) { audience = audience == Audience::Walls ? Audience::Own : audience; };
    std::erase_if(parts_->marks, [](const Parts::Standing& each) { return each.note.owner.person == host; });
    parts_->easels.erase(host);
    for (Parts::Standing& each : parts_->marks) takeDown(each.note.audience);
    for (auto& [person, easel] : parts_->easels) takeDown(easel.overlay.audience);
}

std::vector<Workshop::Note> Workshop::notesFor(Person person, LengthUnit unit) const {
    std::unique_lock lock(parts_->mutex);
    std::vector<Note> notes;
    for (const Parts::Standing& each : parts_->marks) {
        const Audience least = person == host ? Audience::Walls : Audience::Tablets;
        if (each.note.owner.person == person || each.note.audience >= least) notes.push_back(each.note);
    }
    if (notes.empty()) return notes;
    Stage now = parts_->stage;
    if (!parts_->toLonLat) parts_->toLonLat.emplace(now.scene->crs, Crs::lonLat());
    const Transform toLonLat = *parts_->toLonLat;
    lock.unlock();
    now.state.unit = unit;
    for (Note& note : notes) {
        note.card = findTool(note.mark.tool)->describe({*now.scene, now.state}, note.mark);
        const glm::dvec2 at = toLonLat(note.mark.position);
        auto& rows = note.card.rows;
        rows.emplace(rows.begin() + std::min<std::ptrdiff_t>(std::ssize(rows), 3),
                     now.scene->crs.known()
                         ? std::pair("Latitude, longitude", fmt::format("{:.5f}, {:.5f}", at.y, at.x))
                         : std::pair("x, y", fmt::format("{:.2f}, {:.2f}", at.x, at.y)));
    }
    return notes;
}

std::optional<Workshop::Overlay> Workshop::overlayFor(Person person) const {
    const std::lock_guard lock(parts_->mutex);
    const Overlay* overlay = parts_->easelFor(person, [&](Person owner, Audience audience) {
        return owner == person || audience >= (person == host ? Audience::Walls : Audience::Tablets);
    });
    return overlay != nullptr ? std::optional(*overlay) : std::nullopt;
}

Markup Workshop::markupFor(Person person, bool seesWalls) const {
    const std::lock_guard lock(parts_->mutex);
    return parts_->markupOf(person, [&](Person owner, Audience audience) {
        return audience == Audience::Walls ? !seesWalls : owner == person || audience == Audience::Tablets;
    });
}

Markup Workshop::onWalls() const {
    const std::lock_guard lock(parts_->mutex);
    return parts_->markupOf({}, [](Person, Audience audience) { return audience == Audience::Walls; });
}

}  // namespace hw
