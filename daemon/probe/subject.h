/* One key of one display, while it is being probed. */
#pragma once

#include "config/finding.h"

/* A device that only one key may name. `what` is NULL if the key claims none. */
struct claim {
    const char *what; /* such as "line" */
    struct device_id id;
};

/* A function that probes one fills in the rest. It returns a negative errno if it has failed. */
struct subject {
    struct display_config *display;
    const char *panel_dir;
    struct finding finding; /* except its status and problems, which come from `report` */
    struct report report;
    struct claim claim;
};
