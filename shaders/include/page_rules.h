// The shape of the ground's pages, which C++ and the shaders must agree on.
#ifndef HIGHWATER_PAGE_RULES_H
#define HIGHWATER_PAGE_RULES_H

// A page has this many cells each way, with a sample at each corner, so neighbours share their edges.
#define PAGE_CELLS 256
#define PAGE_LEVELS 20
// The table of pages holds this many each way at each level, wrapped around.
#define PAGE_WINDOW 64
// Colours are read from a page whose cells are at most this many times a sample's mean width on the ground.
#define COLOUR_FOOTPRINTS 1.4F
// The height that a page gives where there is no ground.
#define NO_GROUND_M (-20000.0F)

#endif
