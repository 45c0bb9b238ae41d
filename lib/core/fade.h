/* A level on its way to a target. With no fade under way, it is the target. */
#pragma once

#include "base/base.h"

#define FADE_MAX_MS 3600000

struct fade {
    uint16_t from;
    uint16_t target;
    uint64_t start_us;
    uint64_t end_us;
};

/* Heads for a new target from wherever the level is now. */
void fade_start(struct fade *fade, uint16_t target, uint64_t duration_us, uint64_t now_us);
uint16_t fade_level(const struct fade *fade, uint64_t now_us);
/* When to look at the level again, having looked at `looked_us`, before the fade's end. */
uint64_t fade_deadline(const struct fade *fade, uint64_t looked_us);
