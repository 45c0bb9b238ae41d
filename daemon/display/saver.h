/*
 * Keeps what must outlast the daemon: a display's record on disk, and for this boot its latched
 * fault, strike budget and last request. A save can take seconds, so it runs in the worker, and no
 * failure stops a lamp.
 *
 * The daemon may start before the state directory is mounted. So each save reads the disk first,
 * and a record there that this daemon has neither read nor written is merged, never overwritten.
 */
#pragma once

#include "daemon/base/log.h"
#include "daemon/display/context.h"
#include "state/merge.h"
#include "state/pacing.h"
#include "state/store.h"

struct saver {
    struct display_context *context;
    const char *state_dir; /* NULL to store nothing */
    const struct runtime *runtime;
    char name[DISPLAY_NAME_SIZE];
    struct pacing pacing;
    struct merger merger;
    bool must_read;  /* the disk may have changed */
    bool must_merge; /* it has changed, and now holds `found` */
    struct record found;
    bool awaits_disk; /* there is no record and no place for one, so a mount may yet bring it */

    enum store_health health;
    int error; /* of the latest save */
    struct log_limit error_limit;
    bool last_save_started; /* the one before the display stops */
    bool has_job;

    /* From the runtime directory. */
    enum fault latched;
    enum stored_request request;
    bool crashed; /* the last daemon did not stop cleanly */
    uint64_t budget_full_us;
};

/* Loads the latched fault, the budget, and the record, with any request from this boot in it. */
void saver_init(struct saver *saver, struct display_context *context,
                const struct display_config *config, struct record *record);
void saver_deinit(struct saver *saver);

/* If a stored record has turned up, merges it into `record` and returns true. Call this first. */
bool saver_merge(struct saver *saver, struct record *record);
/* Saves when due, or at once if the display has `stopped`. Returns when to call again, or NEVER. */
uint64_t saver_update(struct saver *saver, const struct record *record, enum pacing_hint hint,
                      bool stopped);
void saver_set_latch(struct saver *saver, enum fault fault);
void saver_set_budget(struct saver *saver, uint64_t full_at_us);
/* The display has been shut down, so its next start counts as asked for. */
void saver_note_clean_stop(struct saver *saver);
/* These three keep a record that turns up later from undoing what the user has done. */
void saver_note_level_set(struct saver *saver);
void saver_set_request(struct saver *saver, enum stored_request request);
void saver_note_lamp_reset(struct saver *saver);
/* The state directory may have come, or become writable. */
void saver_recheck(struct saver *saver);

/* Appends a line for each problem with the stored state. */
void saver_warn(const struct saver *saver, char *text, size_t size);
/* Ends the warning that a file was found damaged. */
void saver_forget_damage(struct saver *saver);
