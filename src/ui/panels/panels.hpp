#pragma once

#include "ui/panels/layers.hpp"
#include "ui/panels/places_panel.hpp"
#include "ui/panels/search_panel.hpp"
#include "ui/panels/tools_panel.hpp"
#include "ui/panels/tour_panel.hpp"

namespace hw {

/// Lays out everything that can be clicked over an open scene, and remembers what is open.
class Panels {
public:
    /// The one column at the right.
    enum class Side : std::uint8_t { None, Search, Places, Tour, Tools, Layers, Figures, WhatIf, Inspector };

    /// In points.
    static constexpr double toolbarWidth = 598;
    static constexpr double sideWidth = 318;

    /// The toolbar starts that many points lower.
    explicit Panels(double topInset = 0) : topInset_(topInset) {}

    /// The time bar alone, if the run has one.
    static void drawTime(const PanelFrame& frame);
    /// `pointer` is in points, and unset unless it is on the scene.
    void draw(const PanelFrame& frame, Analyst& analyst, Notices& notices, std::optional<glm::dvec2> pointer,
              bool crosshair, double north);

    Side side() const { return side_; }
    void show(Side side);
    /// What a click on the scene does.
    Action clickAction() const;
    bool typing() const { return side_ == Side::Search && search_.typing(); }
    bool awaitsKeyboard() const { return side_ == Side::Search && search_.awaitsKeyboard(); }
    /// The points along the bottom that the time bar takes.
    static double bottomInset(const Scene& scene);

private:
    void drawToolbar(const PanelFrame& frame);
    void drawFigures(const PanelFrame& frame);
    bool drawInspector(const PanelFrame& frame);
    void drawSide(const PanelFrame& frame, Analyst& analyst, Notices& notices);

    double topInset_;
    Side side_ = Side::None;
    bool sideIsNew_ = false;
    SearchPanel search_;
    PlacesPanel places_;
    TourPanel tour_;
    ToolsPanel tools_;
    LayersPanel layers_;
    Action figureTool_ = Action::DropPerson;
    UiTexture inset_;
    std::optional<std::pair<std::uint32_t, Buildings::Description>> described_;
};

}  // namespace hw
