/*
 * Safety rule 5: shares one thread among the displays.
 *
 * T2 and T3 are upper limits, and any transfer can block for a second. So while one display is
 * between its VDD and video writes, which we call a window, the others wait, unless they have lost
 * VDD. Only one display is in a window at a time, and waiting work runs before the next one starts.
 */
#pragma once

#include "config/config.h"
#include "control/controller.h"

struct scheduler {
    struct clock *clock;
    struct controller *controllers[DISPLAYS_MAX];
    size_t count;
    size_t first; /* the display that runs first in the next round */
};

void scheduler_add(struct scheduler *scheduler, struct controller *controller);
void scheduler_remove(struct scheduler *scheduler, const struct controller *controller);

/* Does what is due. Returns when to call again, or NEVER. */
uint64_t scheduler_run(struct scheduler *scheduler);
/* While this holds, the caller too must put off whatever may block. */
bool scheduler_in_window(const struct scheduler *scheduler);
