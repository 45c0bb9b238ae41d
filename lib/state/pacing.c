#include "state/pacing.h"

#include <string.h>

/* With the slowest poll and a slow disk, this still keeps the loss under ten minutes. */
#define INTERVAL_US (9 * MINUTE)
#define SETTLE_US (2 * SECOND)
/* However much happens, after a burst of this many there is one save a minute. */
#define BURST 20

static void due_by(struct pacing *pacing, uint64_t time_us)
{
    pacing->due_us = MIN(pacing->due_us ?: NEVER, time_us);
}

void pacing_request(struct pacing *pacing, uint64_t now_us)
{
    due_by(pacing, now_us);
}

void pacing_failed(struct pacing *pacing, uint64_t now_us)
{
    due_by(pacing, now_us + INTERVAL_US);
}

uint64_t pacing_due(struct pacing *pacing, const struct record *record, enum pacing_hint hint,
                    uint64_t now_us)
{
    const struct record *saved = &pacing->saved;

    if (record->ambient_shift != pacing->seen.ambient_shift ||
        (record->level != pacing->seen.level && hint != PACING_AUTOMATIC))
        pacing->settled_us = now_us + SETTLE_US;
    pacing->seen = *record;

    if (!record_equal(record, saved))
        due_by(pacing, now_us + INTERVAL_US);
    if (memcmp(&record->history, &saved->history, sizeof(record->history)) != 0 ||
        (hint == PACING_DOWN &&
         memcmp(&record->counters, &saved->counters, sizeof(record->counters)) != 0))
        due_by(pacing, now_us);
    if (pacing->due_us == 0)
        return NEVER;

    const uint64_t allowance_us = (BURST - 1) * MINUTE;
    const uint64_t earliest_us = pacing->busy_until_us - MIN(pacing->busy_until_us, allowance_us);
    return MAX(MIN(pacing->due_us, pacing->settled_us ?: NEVER), earliest_us);
}

void pacing_saved(struct pacing *pacing, const struct record *record, uint64_t now_us)
{
    pacing->saved = *record;
    pacing->due_us = pacing->settled_us = 0;
    pacing->busy_until_us = MAX(pacing->busy_until_us, now_us) + MINUTE;
}
