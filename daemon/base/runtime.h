/*
 * The runtime directory, which outlives the process but not a reboot. It holds the lock that admits
 * one inverterd, and, while that one holds outputs, a snapshot of their wiring for --safe-off.
 */
#pragma once

#include "daemon/service.h"

/* Sets `lock_fd`, or leaves it -1 if there is no directory to use. -EBUSY if a daemon is alive. */
int runtime_lock(const struct options *options, int *lock_fd, struct report *report);
/* Describes the daemon's displays; with none, removes the snapshot. */
void runtime_write_snapshot(const struct daemon *daemon);
/* inverterd --safe-off. Returns the exit status. */
int runtime_safe_off(const struct options *options);
