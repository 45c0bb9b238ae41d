/* Safety rule 1: from the envelope, the profile and the config to a range of permitted steps. */
#pragma once

#include "core/scale.h"

#define ENVELOPE_MIN_UA 2000
#define ENVELOPE_MAX_UA 6500
#define ENVELOPE_MIN_DUTY_PPM 150000

enum limit {
    LIMIT_MIN_CURRENT,
    LIMIT_MAX_CURRENT,
    LIMIT_MIN_DUTY,
    LIMIT_MAX_DUTY,
    LIMIT_COUNT,
};

enum limit_source {
    SOURCE_ENVELOPE,
    SOURCE_AMPLITUDE,
    SOURCE_PROFILE,
    SOURCE_CONFIG,
};

/* What a profile or a config asks for, in microamps or ppm. Zero asks for nothing. */
struct bounds {
    int64_t of[LIMIT_COUNT];
};

struct limits {
    struct scale scale;
    int64_t value[LIMIT_COUNT];
    enum limit_source source[LIMIT_COUNT];
    uint32_t floor_step;
    uint32_t ceiling_step;
    enum limit floor_rule; /* the limit that keeps the floor from being lower */
    enum limit ceiling_rule;
    bool ends_with_table; /* the ceiling is lower than that: the duty table's brightest point */
};

/*
 * Returns -EDOM if every burst of a duty-dimmed card would exceed the maximum current, and -ERANGE
 * if floor_rule and ceiling_rule leave no step between them. Then no step is permitted.
 */
int limits_init(struct limits *limits, const struct scale *scale, const struct bounds *profile,
                const struct bounds *config);
bool limits_permit(const struct limits *limits, uint32_t step);

/* The config key that sets the ceiling. */
const char *limits_ceiling_name(const struct limits *limits);
const char *limit_name(enum limit limit);
const char *limit_source_name(enum limit_source source);
