#include "core/either_polarity.h"

/* How far each of the two levels is from its end of the card's range. */
#define WIDEST_PERCENT 30
#define NARROWEST_PERCENT 45

static struct bounds bounds_at(const struct limits *limits, int64_t percent)
{
    const struct range zero = limits->scale.zero_ua, rated = limits->scale.rated_ua;
    const int64_t *value = limits->value;
    struct bounds bounds = {0};

    if (limits->scale.dimming == DIMMING_DUTY) {
        bounds.of[LIMIT_MIN_DUTY] = MAX(percent * PPM_PER_PERCENT, value[LIMIT_MIN_DUTY]);
        bounds.of[LIMIT_MAX_DUTY] = MIN((100 - percent) * PPM_PER_PERCENT, value[LIMIT_MAX_DUTY]);
        return bounds;
    }
    bounds.of[LIMIT_MIN_CURRENT] =
        MAX(zero.min + (rated.min - zero.min) * percent / 100, value[LIMIT_MIN_CURRENT]);
    bounds.of[LIMIT_MAX_CURRENT] =
        MIN(rated.max - (rated.max - zero.max) * percent / 100, value[LIMIT_MAX_CURRENT]);
    return bounds;
}

static bool holds_either_way(const struct limits *limits, const struct bounds *bounds)
{
    struct scale mirrored = limits->scale;
    struct limits as_given, opposite;
    struct bounds in_force;

    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        in_force.of[limit] = limits->value[limit];
    mirrored.inverted = !mirrored.inverted;
    return limits_init(&as_given, &limits->scale, &in_force, bounds) >= 0 &&
           limits_init(&opposite, &mirrored, &in_force, bounds) >= 0 &&
           as_given.floor_step < as_given.ceiling_step &&
           limits_permit(&opposite, mirrored.steps - as_given.floor_step) &&
           limits_permit(&opposite, mirrored.steps - as_given.ceiling_step);
}

bool either_polarity_bounds(const struct limits *limits, struct bounds *bounds)
{
    for (int64_t percent = WIDEST_PERCENT; percent <= NARROWEST_PERCENT; percent++) {
        *bounds = bounds_at(limits, percent);
        if (holds_either_way(limits, bounds))
            return true;
    }
    return false;
}
