/*
 * The runtime directory, which outlives the process but not a reboot. It holds the lock that admits
 * one inverterd, each display's latched fault, strike budget and last request, and a snapshot of
 * the wiring for --safe-off.
 */
#pragma once

#include "config/config.h"
#include "state/record.h"

struct runtime {
    const char *directory; /* NULL to keep nothing */
    bool simulated;
    int lock_fd; /* -1 until it is locked */
};

/* -EBUSY if a daemon is alive. Any other failure is a warning, unless the lock is `required`. */
int runtime_lock(struct runtime *runtime, bool required, struct report *report);
void runtime_unlock(struct runtime *runtime);

/* The fault that an earlier daemon latched for this display since the last boot, if any. */
enum fault runtime_load_latch(const struct runtime *runtime, const char *display);
/* A fault that a restart should test afresh, or none, removes the file. */
int runtime_store_latch(const struct runtime *runtime, const char *display, enum fault fault);

/*
 * A display's strike budget is kept while it runs, so one that is found shows that the last daemon
 * has crashed. `full_at_us` is on the monotonic clock. Storing NEVER removes the file.
 */
bool runtime_load_budget(const struct runtime *runtime, const char *display, uint64_t *full_at_us);
int runtime_store_budget(const struct runtime *runtime, const char *display, uint64_t full_at_us);

/* The request that the user has made since the last boot. Storing REQUEST_NONE removes the file. */
enum stored_request runtime_load_request(const struct runtime *runtime, const char *display);
int runtime_store_request(const struct runtime *runtime, const char *display,
                          enum stored_request request);

/* Describes the displays whose outputs are driven. With none, it removes the snapshot. */
void runtime_write_snapshot(const struct runtime *runtime,
                            const struct display_config *const *displays, size_t count);
/* inverterd --safe-off. Returns the exit status. */
int runtime_safe_off(struct runtime *runtime);
