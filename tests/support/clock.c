#include "support/rig.h"

#include <stdlib.h>

/* Far more than any step of 16 displays needs. */
#define READS_IN_AN_INSTANT_MAX 1000000

/* Code that spins reads the clock without end, and so fails here, however busy the host is. */
static uint64_t virtual_now(struct clock *port)
{
    struct virtual_clock *clock = CONTAINER_OF(port, struct virtual_clock, port);

    clock->reads = clock->now_us == clock->read_at_us ? clock->reads + 1 : 0;
    clock->read_at_us = clock->now_us;
    if (clock->reads > READS_IN_AN_INSTANT_MAX) {
        fputs("the code spins, with no time passing\n", stderr);
        abort();
    }
    return clock->now_us;
}

static void virtual_sleep(struct clock *port, uint64_t duration_us)
{
    CONTAINER_OF(port, struct virtual_clock, port)->now_us += duration_us;
}

/* Like the real one, it is well past zero when the daemon starts. */
void virtual_clock_init(struct virtual_clock *clock)
{
    *clock = (struct virtual_clock){{virtual_now, virtual_sleep}, 1000 * SECOND};
}
