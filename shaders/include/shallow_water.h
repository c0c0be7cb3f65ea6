// The shallow-water scheme, in the language that C++ and GLSL share. docs/simulation.md explains it.
//
// Depth, level and velocity are linear in each cell. A face has the central-upwind flux of the water that stands above
// its sill (Audusse's hydrostatic reconstruction), and Heun's two stages make a step. Only differences of the bed
// appear, so floats are as good on a mountain as at sea. Whoever includes it gives SW_FUNCTION and inverseCubeRoot().
#ifndef SHALLOW_WATER_H
#define SHALLOW_WATER_H

#define SW_BLOCK 16
#define SW_BLOCK_CELLS 256
#define SW_GRAVITY 9.81f
#define SW_COURANT 0.45f
// Water no deeper than this stays where it is, and below SW_THIN_M its flow is damped.
#define SW_DRY_M 1e-6f
#define SW_THIN_M 1e-4f
#define SW_NO_SILL (-1e9f)
#define SW_WALL 1e6f
// A signal speed in m/s that no flood has. What is not a number counts as this.
#define SW_BROKEN 2000.0f
// Rain falls in multiples of this depth, which a float under 128 m takes without rounding.
#define SW_DROP_M (1.0f / 65536.0f)
#define SW_ALWAYS_WET 0x7fffffff

#define SW_LEVEL_PORT 0
#define SW_FREE_PORT 1
#define SW_SOURCE_PORT 2

// Depth, and depth times velocity.
struct SwWater {
    float h;
    float qx;
    float qy;
};

// As seen along one axis: u is along it, and v across.
struct SwCell {
    float h;
    float u;
    float v;
};

// From a cell to the next: how far the bed rises, and the height of a crest above the first one's bed.
struct SwLink {
    float rise;
    float sill;
};

// The change over half a cell. w is the level.
struct SwSlope {
    float h;
    float w;
    float u;
    float v;
};

// The momentum along the axis is less each side's own pressure, so all four are zero in a lake at rest.
struct SwFlux {
    float mass;
    float pushBefore;
    float pushAfter;
    float across;
};

// A cell whose water is set from outside: one beyond an open edge, or one that an inflow fills.
struct SwPort {
    int cell;
    int inner;  // the cell across the open edge
    int kind;
    float inwardX;
    float inwardY;
    float first;  // its depth, or its inflow in m/s, at the start of the span and at its end
    float last;
    float before;  // its depth when the step began
    float gained;  // by the basin, as a depth over one cell
};

// Where a span of steps has got to.
struct SwClock {
    float span;
    float longestStep;
    float cellM;
    float firstRain;  // m/s
    float lastRain;
    float elapsed;  // at the end of this step
    float dt;       // zero once there are no more
    float drop;     // of rain, in this step
    float rainOwed;
    float rained;
    int step;
};

SW_FUNCTION SwCell swAlongX(SwWater water) {
    float perDepth = water.h > SW_DRY_M ? 1.0f / water.h : 0.0f;
    SwCell cell;
    cell.h = water.h > SW_DRY_M ? water.h : 0.0f;
    cell.u = water.qx * perDepth;
    cell.v = water.qy * perDepth;
    return cell;
}

// Half of the generalised minmod. `steepness` is a half for the plain one.
SW_FUNCTION float swLimited(float before, float after, float steepness) {
    float central = 0.25f * (before + after);
    return max(min(steepness * min(before, after), central), 0.0f) +
           min(max(steepness * max(before, after), central), 0.0f);
}

SW_FUNCTION SwSlope swSlope(SwCell before, SwCell cell, SwCell after, SwLink behind, SwLink ahead) {
    // In water that is shallow for its bed, steeper slopes would cross at a face and dam it.
    bool deep = min(cell.h, min(before.h, after.h)) >= abs(behind.rise) + abs(ahead.rise);
    float steepness = max(behind.sill, ahead.sill) > SW_NO_SILL ? 0.0f : deep ? 0.75f : 0.5f;
    SwSlope slope;
    slope.h = swLimited(cell.h - before.h, after.h - cell.h, steepness);
    slope.w = swLimited(cell.h - before.h + behind.rise, after.h - cell.h + ahead.rise, steepness);
    slope.u = swLimited(cell.u - before.u, after.u - cell.u, steepness);
    slope.v = swLimited(cell.v - before.v, after.v - cell.v, steepness);
    return slope;
}

// `fastest` is a quarter of a cell per step. No face drains its cell faster, so no depth can go below zero.
SW_FUNCTION SwFlux swFlux(SwCell a, SwSlope inA, SwCell b, SwSlope inB, SwLink link, float fastest) {
    float depthA = a.h + inA.h;
    float depthB = b.h - inB.h;
    float rise = link.rise - (inA.w - inA.h) - (inB.w - inB.h);
    float top = max(max(rise, link.sill), 0.0f);
    float hA = max(depthA - top, 0.0f);
    float hB = max(depthB - (top - rise), 0.0f);
    float uA = a.u + inA.u;
    float uB = b.u - inB.u;
    float cA = sqrt(SW_GRAVITY * hA);
    float cB = sqrt(SW_GRAVITY * hB);
    float forth = max(max(uA + cA, uB + cB), 0.0f);
    float back = min(min(uA - cA, uB - cB), 0.0f);
    float perSpread = 1.0f / max(forth - back, 1e-12f);
    float qA = hA * uA;
    float qB = hB * uB;
    float pressure = 0.5f * SW_GRAVITY * (hB - hA) * (hB + hA);
    float mass = (forth * qA - back * qB + forth * back * (hB - hA)) * perSpread;
    float push = (forth * qA * uA - back * (qB * uB + pressure) + forth * back * (qB - qA)) * perSpread;

    SwFlux flux;
    flux.mass = min(max(mass, -fastest * depthB), fastest * depthA);
    flux.pushBefore = push + (flux.mass - mass) * (mass > 0.0f ? uA : uB);
    flux.pushAfter = flux.pushBefore - pressure;
    flux.across = flux.mass * (mass > 0.0f ? a.v + inA.v : b.v - inB.v);
    return flux;
}

// One Euler stage. `slopes` are SwSlope::w along x and y, and `roughness` is g times Manning's n squared. Friction is
// implicit, so it never turns the flow, and a steady one has its exact normal depth.
SW_FUNCTION SwWater swAdvanced(SwWater water, SwFlux west, SwFlux east, SwFlux south, SwFlux north, float slopeX,
                               float slopeY, float roughness, float dt, float dtPerCell) {
    float weight = water.h > SW_DRY_M ? 2.0f * SW_GRAVITY * water.h : 0.0f;
    float h = water.h - dtPerCell * ((east.mass - west.mass) + (north.mass - south.mass));
    float qx =
        water.qx - dtPerCell * (east.pushBefore - west.pushAfter + north.across - south.across + weight * slopeX);
    float qy =
        water.qy - dtPerCell * (north.pushBefore - south.pushAfter + east.across - west.across + weight * slopeY);
    float root = inverseCubeRoot(max(h, SW_DRY_M));
    float cube = root * root * root;
    float flow = sqrt(qx * qx + qy * qy);
    float drag = 4.0f * dt * max(roughness, 0.0f) * flow * cube * cube * root;
    float kept = 2.0f / (1.0f + sqrt(1.0f + drag)) * min(h * h * (1.0f / (SW_THIN_M * SW_THIN_M)), 1.0f);
    // Numbers too small to be normal floats are slow.
    kept = flow < 1e-12f ? 0.0f : kept;
    SwWater next;
    next.h = h < 0.0f ? 0.0f : h;
    next.qx = qx * kept;
    next.qy = qy * kept;
    return next;
}

SW_FUNCTION SwWater swMean(SwWater start, SwWater end, float rain) {
    SwWater mean;
    mean.h = 0.5f * (start.h + end.h) + rain;
    mean.qx = 0.5f * (start.qx + end.qx);
    mean.qy = 0.5f * (start.qy + end.qy);
    return mean;
}

// What limits the step. Fast flow counts twice, so that swFlux() seldom has to hold it back.
SW_FUNCTION float swSignalSpeed(SwWater water) {
    float flow = water.h > SW_DRY_M ? max(abs(water.qx), abs(water.qy)) / water.h : 0.0f;
    float speed = flow + max(flow, sqrt(SW_GRAVITY * water.h));
    return speed + 0.0f * (water.h + water.qx + water.qy) < SW_BROKEN ? speed : SW_BROKEN;
}

// `speed` is the greatest swSignalSpeed() of any cell.
SW_FUNCTION SwClock swNextStep(SwClock clock, float speed) {
    float left = clock.span - clock.elapsed;
    float longest = min(clock.longestStep, SW_COURANT * clock.cellM / max(speed, 1e-9f));
    clock.dt = speed >= SW_BROKEN ? 0.0f : left <= longest ? left : min(longest, 0.5f * left);
    float middle = (clock.elapsed + 0.5f * clock.dt) / clock.span;
    clock.rainOwed += clock.dt * (clock.firstRain + middle * (clock.lastRain - clock.firstRain));
    clock.drop = floor(clock.rainOwed / SW_DROP_M) * SW_DROP_M;
    clock.rainOwed -= clock.drop;
    clock.rained += clock.drop;
    clock.elapsed = clock.dt == left ? clock.span : clock.elapsed + clock.dt;
    clock.step += clock.dt > 0.0f ? 1 : 0;
    return clock;
}

SW_FUNCTION float swPortValue(SwPort port, SwClock clock, float stepsAgo) {
    return max(port.first + (clock.elapsed - stepsAgo * clock.dt) / clock.span * (port.last - port.first), 0.0f);
}

// The water beyond an open edge moves as that inside does. What comes in comes straight, and pays for its speed with
// its level, as from a still sea. Otherwise a current from one opening to another would feed on itself.
SW_FUNCTION SwWater swBeyond(SwPort port, SwClock clock, SwWater inner) {
    SwCell inside = swAlongX(inner);
    float head = port.kind == SW_FREE_PORT ? inner.h : swPortValue(port, clock, 0.0f);
    float inward = inside.u * port.inwardX + inside.v * port.inwardY;
    float critical = sqrt(SW_GRAVITY * head * (2.0f / 3.0f));
    float entering = port.kind == SW_FREE_PORT ? 0.0f : min(max(inward, 0.0f), critical);
    SwWater water;
    water.h = head - entering * entering * (0.5f / SW_GRAVITY);
    water.qx = water.h * (inward > 0.0f ? entering * port.inwardX : inside.u);
    water.qy = water.h * (inward > 0.0f ? entering * port.inwardY : inside.v);
    return water;
}

#endif
