#include "core/limits.h"

/* Every datasheet: below 4 mA, dim by duty and not by amplitude. */
#define AMPLITUDE_MIN_UA 4000

static void narrow(struct limits *limits, const struct bounds *bounds, enum limit_source source)
{
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        const bool is_minimum = limit == LIMIT_MIN_CURRENT || limit == LIMIT_MIN_DUTY;
        const int64_t asked = bounds->of[limit];

        if (asked > 0 &&
            (is_minimum ? asked > limits->value[limit] : asked < limits->value[limit])) {
            limits->value[limit] = asked;
            limits->source[limit] = source;
        }
    }
}

/* The lower limit that a step breaks, or LIMIT_COUNT. */
static enum limit too_dim(const struct limits *limits, uint32_t step)
{
    if (scale_duty_ppm(&limits->scale, step).min < limits->value[LIMIT_MIN_DUTY])
        return LIMIT_MIN_DUTY;
    if (scale_may_be_below(&limits->scale, step, limits->value[LIMIT_MIN_CURRENT]))
        return LIMIT_MIN_CURRENT;
    return LIMIT_COUNT;
}

/* The upper limit that a step breaks, or LIMIT_COUNT. */
static enum limit too_bright(const struct limits *limits, uint32_t step)
{
    if (scale_burst_ua(&limits->scale, step).max > limits->value[LIMIT_MAX_CURRENT])
        return LIMIT_MAX_CURRENT;
    if (scale_duty_ppm(&limits->scale, step).max > limits->value[LIMIT_MAX_DUTY])
        return LIMIT_MAX_DUTY;
    return LIMIT_COUNT;
}

/* The first step for which `test` does or does not give a limit, or one past the last step. */
static uint32_t first_step(const struct limits *limits,
                           enum limit (*test)(const struct limits *limits, uint32_t step),
                           bool broken)
{
    uint32_t low = 0, high = limits->scale.steps + 1;

    while (low < high) {
        const uint32_t middle = (low + high) / 2;

        if ((test(limits, middle) != LIMIT_COUNT) == broken)
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

int limits_init(struct limits *limits, const struct scale *scale, const struct bounds *profile,
                const struct bounds *config)
{
    const bool by_duty = scale->dimming == DIMMING_DUTY;

    *limits = (struct limits){
        .scale = *scale,
        .value = {ENVELOPE_MIN_UA, ENVELOPE_MAX_UA, ENVELOPE_MIN_DUTY_PPM, PPM_FULL},
        .ceiling_step = scale->steps,
        .floor_rule = by_duty ? LIMIT_MIN_DUTY : LIMIT_MIN_CURRENT,
        .ceiling_rule = by_duty ? LIMIT_MAX_DUTY : LIMIT_MAX_CURRENT,
    };
    if (!by_duty)
        narrow(limits, &(struct bounds){.of[LIMIT_MIN_CURRENT] = AMPLITUDE_MIN_UA},
               SOURCE_AMPLITUDE);
    narrow(limits, profile, SOURCE_PROFILE);
    narrow(limits, config, SOURCE_CONFIG);

    limits->floor_step = first_step(limits, too_dim, false);
    if (limits->floor_step > 0)
        limits->floor_rule = too_dim(limits, limits->floor_step - 1);

    const uint32_t too_high = first_step(limits, too_bright, true);
    if (too_high <= scale->steps) {
        limits->ceiling_step = MAX(too_high, 1) - 1;
        limits->ceiling_rule = too_bright(limits, too_high);
    }

    if (by_duty && limits->ceiling_rule == LIMIT_MAX_CURRENT)
        return -EDOM;

    /* Past the last measurement, the card's input may be beyond its range. */
    const struct points *table = &scale->duty_ppm;
    if (table->count > 0 && (uint32_t)table->at[table->count - 1].x < limits->ceiling_step) {
        limits->ceiling_step = (uint32_t)table->at[table->count - 1].x;
        limits->ends_with_table = true;
    }
    return limits_permit(limits, limits->floor_step) ? 0 : -ERANGE;
}

bool limits_permit(const struct limits *limits, uint32_t step)
{
    return step >= limits->floor_step && step <= limits->ceiling_step &&
           too_dim(limits, step) == LIMIT_COUNT && too_bright(limits, step) == LIMIT_COUNT;
}

const char *limits_ceiling_name(const struct limits *limits)
{
    return limits->ends_with_table ? "duty_table" : limit_name(limits->ceiling_rule);
}

const char *limit_name(enum limit limit)
{
    static const char *const names[] = {"min_current", "max_current", "min_duty", "max_duty"};

    return names[limit];
}

const char *limit_source_name(enum limit_source source)
{
    static const char *const names[] = {"envelope", "amplitude dimming", "profile", "config"};

    return names[source];
}
