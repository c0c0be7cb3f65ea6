// The ground's heights and colours at any point, from pages of a quadtree (render/page_store.hpp).

struct PageSpot {
    vec2 cell;    // from 0 to PAGE_CELLS
    float layer;  // negative if there is no page
    float spacing;
};

// The level whose cells are `spacing` wide, with a fraction.
float pageLevelFor(float spacing) {
    return log2(frame.rootPageSide / (PAGE_CELLS * spacing));
}

// The page at that level, or the finest coarser one that there is.
PageSpot findPage(usampler2DArray table, vec2 position, int level) {
    vec2 fromEye = position / frame.rootPageSide + frame.pageEye.zw;
    PageSpot spot;
    do {
        float across = float(1 << level);
        vec2 pages = fromEye * across + fract(frame.pageEye.xy * (across / PAGE_WINDOW)) * PAGE_WINDOW;
        vec2 page = floor(pages);
        float layer = float(texelFetch(table, ivec3(ivec2(page) & (PAGE_WINDOW - 1), level), 0).r) - 1.0;
        spot = PageSpot((pages - page) * PAGE_CELLS, layer, frame.rootPageSide / (PAGE_CELLS * across));
    } while (spot.layer < 0.0 && --level >= 0);
    return spot;
}

vec3 pageCoordinate(PageSpot spot) {
    return vec3((spot.cell + 0.5) / (PAGE_CELLS + 1), spot.layer);
}

PageSpot findHeights(vec2 position, float distance) {
    int level = int(ceil(pageLevelFor(distance * frame.heightSampleAngle)));
    return findPage(heightTable, position, clamp(level, 0, frame.heightLevels - 1));
}

// The slope in xy and the height in z. Filtering hardware keeps only eight bits of a fraction, which would show as steps
// along the waterline.
vec3 groundAt(PageSpot spot) {
    vec2 cell = min(floor(spot.cell), PAGE_CELLS - 1);
    vec2 f = spot.cell - cell;
    vec4 h = textureGather(heightPages, vec3((cell + 1.0) / (PAGE_CELLS + 1), spot.layer));
    vec2 rows = mix(h.wx, h.zy, f.x);
    vec3 ground = vec3(vec2(mix(h.z - h.w, h.y - h.x, f.y), rows.y - rows.x) / spot.spacing, mix(rows.x, rows.y, f.y));
    return spot.layer < 0.0 ? vec3(0.0, 0.0, NO_GROUND_M) : ground;
}

float depthUnder(vec3 water) {
    return water.z - groundAt(findHeights(water.xy, length(waterFromEye(water)))).z;
}

vec4 colourPageAt(vec2 position, int level) {
    PageSpot spot = findPage(colourTable, position, clamp(level, 0, frame.colourLevels - 1));
    return spot.layer < 0.0 ? vec4(0.0) : textureLod(colourPages, pageCoordinate(spot), 0.0);
}

// sRGB with alpha premultiplied. `stretch` is how much longer than wide a sample's footprint is.
vec4 groundPicture(vec2 position, float distance, float stretch, bool blendLevels) {
    float level = pageLevelFor(distance * max(frame.colourSampleAngle, COLOUR_FOOTPRINTS * frame.sampleAngle * sqrt(stretch)));
    vec4 fine = colourPageAt(position, int(ceil(level)));
    if (!blendLevels) return fine;
    // Only as the finer page runs out, since the coarser one is blurred at this distance.
    return mix(colourPageAt(position, int(floor(level))), fine, saturate(fract(level) * 2.5));
}
