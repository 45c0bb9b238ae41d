#include "state/merge.h"

#include <string.h>

static bool history_has(const struct history *history, const struct past_fault *fault)
{
    for (size_t i = 0; i < history->count; i++)
        if (memcmp(&history->faults[i], fault, sizeof(*fault)) == 0)
            return true;
    return false;
}

struct record record_merge(const struct record *found, const struct record *ours,
                           const struct record_origin *origin)
{
    const struct record *loaded = &origin->loaded;
    struct record merged = *ours;

    if (!origin->level_set && found->level >= 0)
        merged.level = found->level;
    if (ours->ambient_shift == loaded->ambient_shift)
        merged.ambient_shift = found->ambient_shift;
    if (origin->lamp_reset)
        return merged;

    merged.counters.alight_us += found->counters.alight_us - loaded->counters.alight_us;
    merged.counters.strikes += found->counters.strikes - loaded->counters.strikes;
    merged.counters.failed_strikes +=
        found->counters.failed_strikes - loaded->counters.failed_strikes;
    merged.history = found->history;
    for (size_t i = 0; i < ours->history.count; i++)
        if (!history_has(&loaded->history, &ours->history.faults[i]))
            history_add(&merged.history, ours->history.faults[i]);
    return merged;
}
