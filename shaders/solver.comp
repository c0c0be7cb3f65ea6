#version 450
// Every pass of a step of the shallow-water solver. src/solver/cpu_solver.cpp does the same on the processor.

#define SW_FUNCTION
float inverseCubeRoot(float value) { return pow(value, -1.0 / 3.0); }
#include "shallow_water.h"
#include "solver_control.h"

layout(constant_id = 0) const int pass = 0;
layout(local_size_x = SW_GROUP) in;

layout(std430, binding = 0) buffer Control { SwControl control; };
layout(std430, binding = 1) readonly buffer Ground { vec4 ground[]; };
layout(std430, binding = 2) buffer Water { vec4 water[]; };
layout(std430, binding = 3) buffer Staged { vec4 staged[]; };
layout(std430, binding = 4) buffer Ports { SwPort ports[]; };
layout(std430, binding = 5) buffer Wetness { int wetAt[]; };
layout(std430, binding = 6) buffer Active { int activeBlock[]; };

SwWater unpacked(vec4 values) { return SwWater(values.x, values.y, values.z); }
vec4 packed4(SwWater values) { return vec4(values.h, values.qx, values.qy, 0); }

// Floats that are not negative have the order of their bits.
void noteSpeed(SwWater values) {
    // A driver may assume that no float is NaN, and so drop swSignalSpeed()'s own test. It cannot drop one of bits.
    const ivec3 exponent = ivec3(0x7f800000);
    bool finite = all(notEqual(floatBitsToInt(packed4(values).xyz) & exponent, exponent));
    int bits = floatBitsToInt(finite ? swSignalSpeed(values) : SW_BROKEN);
    if (bits > control.speedBits) atomicMax(control.speedBits, bits);
}

void plan() {
    control.blockUpdates += control.activeBlocks;
    control.activeBlocks = 0;
    control.clock = swNextStep(control.clock, intBitsToFloat(control.speedBits));
    if (control.clock.dt > 0) control.speedBits = 0;
}

void list(int block) {
    int across = control.blocksAcross;
    ivec2 at = ivec2(block % across, block / across);
    if (min(at.x, at.y) < 1 || at.x >= across - 1 || at.y >= control.blocksUp - 1) return;
    int latest = -1;
    for (int i = 0; i < 9; ++i) latest = max(latest, wetAt[block + (i / 3 - 1) * across + i % 3 - 1]);
    if (control.clock.drop > 0 || latest >= control.clock.step - 1)
        activeBlock[atomicAdd(control.activeBlocks, 1)] = block;
}

// `within` may lie in a neighbouring block.
int indexOf(int block, ivec2 within) {
    ivec2 further = within >> 4, rest = within & (SW_BLOCK - 1);
    return (block + further.y * control.blocksAcross + further.x) * SW_BLOCK_CELLS + rest.y * SW_BLOCK + rest.x;
}

SwWater stageInput(int index) { return unpacked(pass == SW_FIRST_STAGE ? water[index] : staged[index]); }

// Returns the slope of the level. Each face is worked out twice, which costs less than sharing it.
float sweep(int block, ivec2 within, ivec2 axis, out SwFlux before, out SwFlux after) {
    SwCell cells[5];
    vec4 beds[5];
    for (int i = 0; i < 5; ++i) {
        int index = indexOf(block, within + (i - 2) * axis);
        SwCell cell = swAlongX(stageInput(index));
        cells[i] = axis.x == 1 ? cell : SwCell(cell.h, cell.v, cell.u);
        beds[i] = ground[index];
    }
    SwLink links[4];
    for (int i = 0; i < 4; ++i) links[i] = SwLink(beds[i + 1].x - beds[i].x, axis.x == 1 ? beds[i].y : beds[i].z);
    SwSlope back = swSlope(cells[0], cells[1], cells[2], links[0], links[1]);
    SwSlope own = swSlope(cells[1], cells[2], cells[3], links[1], links[2]);
    SwSlope forth = swSlope(cells[2], cells[3], cells[4], links[2], links[3]);
    float fastest = 0.25 * control.clock.cellM / control.clock.dt;
    before = swFlux(cells[1], back, cells[2], own, links[1], fastest);
    after = swFlux(cells[2], own, cells[3], forth, links[2], fastest);
    return own.w;
}

void stage(int block, int cell) {
    ivec2 within = ivec2(cell % SW_BLOCK, cell / SW_BLOCK);
    int index = block * SW_BLOCK_CELLS + cell;
    SwClock clock = control.clock;
    SwFlux west, east, south, north;
    float slopeX = sweep(block, within, ivec2(1, 0), west, east);
    float slopeY = sweep(block, within, ivec2(0, 1), south, north);
    float roughness = ground[index].w;
    SwWater next = swAdvanced(stageInput(index), west, east, south, north, slopeX, slopeY, roughness, clock.dt,
                              clock.dt / clock.cellM);
    if (pass == SW_FIRST_STAGE) {
        staged[index] = packed4(next);
    } else {
        next = swMean(unpacked(water[index]), next, roughness >= 0 ? clock.drop : 0);
        water[index] = packed4(next);
        if (roughness >= 0) noteSpeed(next);
    }
    if (next.h > SW_DRY_M && wetAt[block] < clock.step) atomicMax(wetAt[block], clock.step);
}

void tend(int number) {
    SwPort port = ports[number];
    SwClock clock = control.clock;
    if (pass == SW_SOURCE_PASS) {
        float added = clock.dt * swPortValue(port, clock, 0.5);
        water[port.cell].x += added;
        ports[number].gained += added;
        noteSpeed(unpacked(water[port.cell]));
    } else if (pass == SW_MIDWAY_PASS) {
        ports[number].gained += 0.5 * (port.before - staged[port.cell].x);
        staged[port.cell] = packed4(swBeyond(port, clock, unpacked(staged[port.inner])));
    } else {
        if (pass == SW_CLOSE_PASS)
            ports[number].gained += 0.5 * (port.before + staged[port.cell].x) - water[port.cell].x;
        SwWater beyond = swBeyond(port, clock, unpacked(water[port.inner]));
        water[port.cell] = packed4(beyond);
        ports[number].before = beyond.h;
        noteSpeed(beyond);
    }
}

void main() {
    int number = int(gl_GlobalInvocationID.x);
    if (pass == SW_PLAN_PASS) {
        if (number == 0) plan();
    } else if (pass != SW_OPEN_PASS && control.clock.dt == 0) {
        return;
    } else if (pass == SW_LIST_PASS) {
        list(number);
    } else if (pass == SW_FIRST_STAGE || pass == SW_SECOND_STAGE) {
        stage(activeBlock[gl_WorkGroupID.x], int(gl_WorkGroupID.y * SW_GROUP + gl_LocalInvocationID.x));
    } else if (pass == SW_SOURCE_PASS) {
        if (control.openings + number < control.ports) tend(control.openings + number);
    } else if (number < control.openings) {
        tend(number);
    }
}
