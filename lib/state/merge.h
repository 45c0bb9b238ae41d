/* Joins a record that turns up late, as when /var is mounted, with what has happened meanwhile. */
#pragma once

#include "state/record.h"

/* What a running display's record has grown from. */
struct record_origin {
    struct record loaded; /* as it was read from the disk; empty if there was none */
    bool level_set;       /* someone has set the level since the start */
    bool lamp_reset;      /* the counters and the history have been reset since then */
};

/* `found`, with the changes that `ours` has had since `origin`. It is pure. */
struct record record_merge(const struct record *found, const struct record *ours,
                           const struct record_origin *origin);
