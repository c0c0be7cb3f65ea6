// What the solver's compute passes tell one another and the host. It needs shallow_water.h.
#ifndef SOLVER_CONTROL_H
#define SOLVER_CONTROL_H

#define SW_PLAN_PASS 0
#define SW_LIST_PASS 1
#define SW_FIRST_STAGE 2
#define SW_SECOND_STAGE 3
#define SW_OPEN_PASS 4  // before the first step of a span
#define SW_MIDWAY_PASS 5
#define SW_SOURCE_PASS 6
#define SW_CLOSE_PASS 7
#define SW_PASSES 8
#define SW_GROUP 64

struct SwControl {
    int activeBlocks;  // with the next two, the size of an indirect dispatch
    int groupsPerBlock;
    int one;
    int speedBits;
    int blockUpdates;
    int blocksAcross;
    int blocksUp;
    int openings;
    int ports;
    SwClock clock;
};

#endif
