/*
 * Keeps what must outlast the daemon: a display's record on disk, and its latched fault for this
 * boot. A save can take seconds, so each runs in a thread of its own, and no failure stops a lamp.
 */
#pragma once

#include "control/controller.h"
#include "daemon/base/log.h"
#include "state/pacing.h"
#include "state/store.h"

struct display;

struct saver {
    struct history history;
    struct pacing pacing;
    enum store_health health;
    bool found_damage;
    bool tried_last; /* the save before leaving has been started */
    int error;       /* of the latest save */
    struct log_limit error_limit;
    struct save *save; /* under way, or NULL */
    enum fault latched;
};

/* Fills in what is stored of the display. */
void saver_load(struct display *display, struct initial_state *initial);
void saver_deinit(struct saver *saver);

/* Saves if it is time, or at once if `leaving`. Returns when to call again, or NEVER. */
uint64_t saver_update(struct display *display, bool leaving, uint64_t now_us);
void saver_note_fault(struct display *display, enum fault fault);
void saver_reset_lamp(struct display *display);
