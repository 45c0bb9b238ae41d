/* inverterd's command line. */
#pragma once

#include "base/base.h"

struct options {
    const char *config; /* NULL for the simulator's own wiring */
    const char *panel_dir;
    const char *state_dir;       /* NULL to store nothing */
    const char *runtime_dir;     /* likewise */
    const char *simulated_panel; /* NULL on real hardware */
    const char *simulated_polarity;
    bool user;
    bool safe_off;
    bool probe;
};

/* Returns -1 to go on, or else the status to exit with. */
int options_parse(struct options *options, int argc, char **argv);
