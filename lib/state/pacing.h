/* When to save: soon enough that little is lost, and seldom enough for an SD card. It is pure. */
#pragma once

#include "state/record.h"

/* Zero it, and then set `saved` and `seen` to what was loaded. */
struct pacing {
    struct record saved; /* as of the last attempt */
    struct record seen;
    uint64_t due_us; /* 0 if nothing is unsaved */
    uint64_t settled_us;
    uint64_t busy_until_us;
};

enum pacing_hint {
    PACING_USUAL,
    PACING_AUTOMATIC, /* the level follows a sensor, so its changes are not worth a save each */
    PACING_DOWN,      /* the display is powered down */
};

/* Looks at the present record. Returns when it should be saved, or NEVER. */
uint64_t pacing_due(struct pacing *pacing, const struct record *record, enum pacing_hint hint,
                    uint64_t now_us);
/* Asks for a save soon, even if nothing has changed. */
void pacing_request(struct pacing *pacing, uint64_t now_us);
void pacing_saved(struct pacing *pacing, const struct record *record, uint64_t now_us);
/* The save failed, so try again at the usual interval. */
void pacing_failed(struct pacing *pacing, uint64_t now_us);
