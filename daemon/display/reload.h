/*
 * Makes the set of displays match the config again, all or nothing.
 *
 * First all that can fail is tried beside the running displays: the config is read, new devices are
 * found, and chips are identified. Then the displays that go, or whose wiring changes, power down.
 * Only then does the new config take effect, and from there on nothing is undone.
 */
#pragma once

#include "daemon/display/trial.h"

enum reload_stage {
    RELOAD_IDLE,
    RELOAD_PROBING, /* one display at a time, since each may block */
    RELOAD_POWERING_DOWN,
    RELOAD_STARTING, /* the new config is in force, and the set is opening its devices */
};

/* Set `set` and `trial`, and zero the rest. */
struct reload {
    struct display_set *set;
    struct trial *trial;
    bool requested;
    enum reload_stage stage;
    struct report report;
    uint64_t save_deadline_us; /* when to stop waiting for the removed displays' last saves */
    bool undoes_trial;         /* so a missing device is no error */

    size_t count, probed;
    struct reload_entry {
        struct display *candidate;
        struct display *running; /* of the same name, or NULL */
        bool keeps_running;      /* `running` has the same wiring */
    } entries[DISPLAYS_MAX];
};

void reload_deinit(struct reload *reload);
/* The listeners hear when it starts and when it finishes. */
void reload_request(struct reload *reload);

/* Whether the set's own tasks must wait, since they could change what the reload has compared. */
bool reload_blocks_tasks(const struct reload *reload);
/* When to call reload_advance(), or NEVER. Ask again after each run of the set. */
uint64_t reload_due(const struct reload *reload);
/* Takes one step, which may block. */
void reload_advance(struct reload *reload);
