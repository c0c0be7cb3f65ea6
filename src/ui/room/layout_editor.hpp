#pragma once

#include <deque>
#include <functional>

#include "ui/room/placement.hpp"

namespace hw {

/// A layout, what is selected in it, and the history of its edits. The layout always passes checkLayout(): an edit that
/// would not throws InputError, with one sentence or two for the operator, and changes nothing.
class LayoutEditor {
public:
    static constexpr std::size_t mostUndos = 200;

    enum class Scope : std::uint8_t { Screen, Window, Node, Wall };
    enum class Side : std::uint8_t { Left, Right, Above, Below };
    enum class Pixels : std::uint8_t { KeepCount, KeepSize };

    /// Screens are numbered as in Layout::screens().
    struct Selection {
        std::size_t lead = 0;  ///< the one that was picked, whose axes are the selection's
        Scope scope = Scope::Screen;
        std::vector<std::size_t> screens;  ///< ascending; empty if nothing is selected

        bool has(std::size_t screen) const;
    };

    explicit LayoutEditor(Layout layout);

    const Layout& layout() const { return now_.layout; }
    /// Changes whenever the layout does. Undo brings back an earlier one.
    std::uint64_t revision() const { return now_.revision; }

    const Selection& selection() const { return now_.selection; }
    void select(std::size_t screen, Scope scope);
    void deselect() { now_.selection.screens.clear(); }

    // These need a selection.
    ScreenSlot lead() const;
    ScreenPlacement placement() const;
    void moveTo(glm::dvec3 centre);
    /// About its centre. See axesFromAngles().
    void turnTo(glm::dvec3 degrees);
    /// About its centre. The gaps between screens grow with them.
    void resize(glm::dvec2 metres, Pixels pixels);
    /// Of the lead screen. A window that it fills goes with it, and any other grows if it must.
    void setPixels(glm::ivec2 size);
    /// Selects a new screen like the lead, in a window of its own: on a new node if a host is given.
    void addBeside(Side side, const std::optional<std::string>& host = {});
    /// Windows and nodes that are left empty go too.
    void remove();
    void renameScreen(const std::string& name);
    void renameNode(const std::string& name);
    void setHost(const std::string& host);

    void moveHead(glm::dvec3 head);
    void setEyeSeparation(double metres);
    void setSwapEyes(bool swap);

    /// The edits from here to endGesture() are undone as one.
    void beginGesture() { gestureFrom_ = revision(); }
    void endGesture() { gestureFrom_.reset(); }
    bool canUndo() const { return !past_.empty(); }
    bool canRedo() const { return !undone_.empty(); }
    void undo();
    void redo();

    bool unsaved() const { return revision() != savedRevision_; }
    /// Notes that the layout as it stands is in that file, which becomes its own.
    void markSaved(const std::filesystem::path& file);

private:
    struct Step {
        Layout layout;
        Selection selection;
        std::uint64_t revision = 0;
    };

    void commit(Layout layout);
    void commit(Layout layout, Selection selection);
    /// The layout, with each corner of the selected screens moved.
    Layout mapped(const std::function<glm::dvec3(glm::dvec3)>& move) const;
    void travel(std::deque<Step>& from, std::deque<Step>& to);

    Step now_;
    std::deque<Step> past_;
    std::deque<Step> undone_;
    std::uint64_t lastRevision_ = 0;
    std::uint64_t savedRevision_ = 0;
    std::optional<std::uint64_t> gestureFrom_;
};

}  // namespace hw
