#include "core/fade.h"

/* The eye sees no gain from ticks that are shorter, or more in number, than these. */
#define TICK_MIN_US (10 * MSEC)
#define TICKS_MAX 1000

void fade_start(struct fade *fade, uint16_t target, uint64_t duration_us, uint64_t now_us)
{
    const uint16_t from = fade_level(fade, now_us);

    if (duration_us == 0 || from == target)
        *fade = (struct fade){.target = target};
    else
        *fade = (struct fade){from, target, now_us, now_us + duration_us};
}

uint16_t fade_level(const struct fade *fade, uint64_t now_us)
{
    if (now_us >= fade->end_us)
        return fade->target;

    const int64_t elapsed_us = (int64_t)(now_us - fade->start_us);
    const int64_t duration_us = (int64_t)(fade->end_us - fade->start_us);
    return (uint16_t)(fade->from + (fade->target - fade->from) * elapsed_us / duration_us);
}

uint64_t fade_deadline(const struct fade *fade, uint64_t looked_us)
{
    const uint64_t tick_us = MAX(TICK_MIN_US, (fade->end_us - fade->start_us) / TICKS_MAX);
    return MIN(MAX(looked_us, fade->start_us) + tick_us, fade->end_us);
}
