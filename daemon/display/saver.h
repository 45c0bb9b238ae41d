/*
 * Keeps what must outlast the daemon: a display's record on disk, and its latched fault for this
 * boot. A save can take seconds, so it runs in the worker, and no failure stops a lamp.
 */
#pragma once

#include "daemon/base/log.h"
#include "daemon/display/context.h"
#include "state/pacing.h"
#include "state/store.h"

struct saver {
    struct display_context *context;
    char name[DISPLAY_NAME_SIZE];
    struct pacing pacing;
    enum store_health health;
    int error; /* of the latest save */
    struct log_limit error_limit;
    bool last_save_started; /* the one before the display stops */
    bool has_job;
    enum fault latched; /* as in the runtime directory */
};

/* Loads the record and the latched fault. */
void saver_init(struct saver *saver, struct display_context *context, const char *name,
                struct record *record);
void saver_deinit(struct saver *saver);

/* Saves if it is time, or at once if the display has `stopped`. Returns when to call again, or
 * NEVER. */
uint64_t saver_update(struct saver *saver, const struct record *record, enum pacing_hint hint,
                      bool stopped);
void saver_set_latch(struct saver *saver, enum fault fault);
void saver_save_soon(struct saver *saver);

/* Appends a line for each problem with the stored state. */
void saver_warn(const struct saver *saver, char *text, size_t size);
/* Ends the warning that a file was found damaged. */
void saver_forget_damage(struct saver *saver);
