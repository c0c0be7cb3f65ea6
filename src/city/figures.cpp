#include "city/sculptor.hpp"

namespace hw {
namespace {

constexpr Rgba windowGlass = hexColour(0x22303c), rubber = hexColour(0x1d1d1f), steel = hexColour(0xc9ccd0);
constexpr Rgba headlamp = hexColour(0xfff6d8), tailLamp = hexColour(0x8c0f12);

// The slices below are drawings, and read best as written.
// clang-format off
Model person() {
    constexpr Rgba jacket = hexColour(0xff5a14), band = hexColour(0xf4f7e8), trousers = hexColour(0x1f4fa8);
    constexpr Rgba skin = hexColour(0xc8906a), hair = hexColour(0x33241c);
    Sculptor s;
    for (const float side : {-1.0F, 1.0F}) {
        const float leg = 0.1F * side;
        s.loft({{0, .055, -.08, .18, leg}, {.05, .055, -.08, .17, leg}, {.11, .05, -.07, .05, leg}}, .5, rubber);
        s.loft({{.1, .052, -.07, .05, leg}, {.5, .066, -.06, .08, leg}, {.9, .088, -.1, .1, .88F * leg}}, .55, trousers);
        s.loft({{.85, .036, -.01, .07, .27F * side}, {1.12, .046, -.06, .04, .26F * side},
                {1.4, .054, -.06, .06, .22F * side}, {1.45, .035, -.04, .04, .2F * side}}, .55, jacket);
        s.loft({{.74, .016, .01, .07, .27F * side}, {.8, .026, 0, .08, .272F * side},
                {.85, .022, .01, .06, .27F * side}}, .5, skin);
    }
    s.loft({{.86, .19, -.12, .12}, {1.08, .17, -.11, .115}}, .6, jacket);
    s.loft({{1.08, .17, -.11, .115}, {1.14, .175, -.113, .12}}, .6, band);
    s.loft({{1.14, .175, -.113, .12}, {1.38, .2, -.12, .125}, {1.46, .18, -.08, .07}, {1.5, .07, -.06, .05}}, .6, jacket);
    s.loft({{1.49, .045, -.05, .04}, {1.55, .045, -.05, .04}}, .55, skin);
    s.loft({{1.52, .045, -.02, .08}, {1.59, .075, -.08, .1}, {1.69, .078, -.09, .1}}, .6, skin);
    s.loft({{1.57, .06, -.09, -.02}, {1.68, .085, -.105, .04}}, .6, hair);
    s.loft({{1.68, .085, -.105, .105}, {1.725, .075, -.09, .09}, {1.75, .04, -.05, .05}}, .6, hair);
    return s.finish();
}

Model car() {
    constexpr Rgba body = hexColour(0xe0202a);
    Sculptor s;
    s.loft({{.2, .84, -2.15, 2.15}, {.34, .88, -2.25, 2.25}}, .25, rubber);
    s.loft({{.34, .88, -2.25, 2.25}, {.72, .88, -2.23, 2.21}, {.84, .86, -2.18, 1.95}, {.94, .82, -2.05, 1.1}}, .25, body);
    s.loft({{.94, .8, -1.62, 1.08}, {1.39, .64, -1.02, .34}}, .2, windowGlass);
    s.loft({{1.39, .65, -1.04, .36}, {1.45, .56, -.9, .2}}, .2, body);
    s.loft({{.94, .81, -.36, -.24}, {1.39, .65, -.38, -.28}}, 0, body);
    s.boxes({.36, 2.15, .58}, {.68, 2.24, .7}, headlamp);
    s.boxes({.34, -2.245, .6}, {.68, -2.15, .72}, tailLamp);
    s.box({-.3, 2.15, .5}, {.3, 2.245, .66}, rubber);
    s.axle(1.38, .33, .9, rubber, steel);
    s.axle(-1.35, .33, .9, rubber, steel);
    return s.finish();
}

Model bus() {
    constexpr Rgba body = hexColour(0xffc410), roof = hexColour(0xf2f2ee);
    Sculptor s;
    s.loft({{.3, 1.255, -5.98, 5.98}, {.5, 1.255, -5.98, 5.98}}, .12, rubber);
    s.loft({{.5, 1.255, -5.98, 5.98}, {1.35, 1.255, -5.98, 5.98}}, .12, body);
    s.loft({{1.35, 1.24, -5.96, 5.97}, {2.45, 1.22, -5.93, 5.84}}, .12, windowGlass);
    s.loft({{2.45, 1.24, -5.95, 5.86}, {2.78, 1.23, -5.93, 5.82}}, .12, body);
    s.loft({{2.78, 1.23, -5.93, 5.82}, {2.9, 1.05, -5.75, 5.6}}, .12, roof);
    s.loft({{2.9, .85, -3.6, -.9}, {3.1, .75, -3.45, -1.05}}, .3, steel);
    for (int pillar = 0; pillar < 8; ++pillar) {
        const float y = -5.8F + 1.47F * static_cast<float>(pillar);
        s.boxes({1.18, y, 1.35}, {1.25, y + .14F, 2.45}, body);
    }
    s.box({1.2, 4.66, .4}, {1.265, 5.7, 2.44}, windowGlass);
    s.box({1.2, -1.24, .4}, {1.265, .06, 2.44}, windowGlass);
    s.box({-.8, 5.8, 2.5}, {.8, 5.88, 2.73}, rubber);
    s.boxes({.68, 5.9, .68}, {1.06, 6, .86}, headlamp);
    s.boxes({.86, -6, .8}, {1.06, -5.9, 1.25}, tailLamp);
    s.axle(3.4, .5, 1.275, rubber, steel);
    s.axle(-2.7, .5, 1.275, rubber, steel);
    return s.finish();
}
// clang-format on

}  // namespace

Model makeFigure(Figure figure) {
    if (figure == Figure::Person) return person();
    return figure == Figure::Car ? car() : bus();
}

}  // namespace hw
