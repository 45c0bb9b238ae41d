#include "config/limit_advice.h"

#include "base/text.h"
#include "core/curve.h"

/* Advice is rounded outward to these. */
#define CURRENT_STEP_UA 10
#define DUTY_STEP_PPM 1000

static bool is_from_config(const struct limits *limits, enum limit limit)
{
    return limits->source[limit] == SOURCE_CONFIG;
}

/* The config's limits, each moved no further than it takes to permit this step of `widest`. */
static struct bounds bounds_around(const struct limits *limits, const struct limits *widest,
                                   uint32_t step)
{
    const struct scale *scale = &widest->scale;
    const struct range duty = scale_duty_ppm(scale, step);
    const int64_t *asked = limits->value, *bound = widest->value;
    const int64_t most_ua = roundup(scale_burst_ua(scale, step).max, CURRENT_STEP_UA);
    int64_t least_ua = asked[LIMIT_MIN_CURRENT];

    while (scale_may_be_below(scale, step, least_ua))
        least_ua = (least_ua - 1) / CURRENT_STEP_UA * CURRENT_STEP_UA;
    return (struct bounds){{
        [LIMIT_MIN_CURRENT] = MAX(least_ua, bound[LIMIT_MIN_CURRENT]),
        [LIMIT_MAX_CURRENT] = CLAMP(most_ua, asked[LIMIT_MAX_CURRENT], bound[LIMIT_MAX_CURRENT]),
        [LIMIT_MIN_DUTY] = CLAMP(duty.min / DUTY_STEP_PPM * DUTY_STEP_PPM, bound[LIMIT_MIN_DUTY],
                                 asked[LIMIT_MIN_DUTY]),
        [LIMIT_MAX_DUTY] = MAX(roundup(duty.max, DUTY_STEP_PPM), asked[LIMIT_MAX_DUTY]),
    }};
}

static double current_ua_of(const void *scale, uint32_t step)
{
    return scale_typical_ua(scale, step);
}

/* Of the steps that `widest` permits, the nearest to what the config asks for. */
static uint32_t step_meant(const struct limits *limits, const struct limits *widest)
{
    const int64_t *asked = limits->value;

    /* A duty floor may guard against flicker, and more duty cannot harm the lamp. So it stays. */
    if (limits->scale.dimming == DIMMING_DUTY)
        return CLAMP(limits->floor_step, widest->floor_step, widest->ceiling_step);
    return curve_find(widest, current_ua_of, &widest->scale,
                      (double)(asked[LIMIT_MIN_CURRENT] + asked[LIMIT_MAX_CURRENT]) / 2);
}

static struct phrase narrowest_range(const struct display_config *display,
                                     const struct limits *widest)
{
    const struct limits *limits = &display->limits;
    const uint32_t step = step_meant(limits, widest);
    const struct bounds bounds = bounds_around(limits, widest, step);
    struct phrase advice = {"For the narrowest range that works, set"};
    const char *joiner = "";

    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        if (bounds.of[limit] == limits->value[limit])
            continue;
        TEXT_ADD(advice.text, "%s %s = %s", joiner, limit_name(limit),
                 limit_format(limit, bounds.of[limit]).text);
        joiner = " and";
    }
    if ((display->settings.inverter.kind->traits & TRAIT_POLARITY) &&
        !limits_permit(widest, widest->scale.steps - step))
        TEXT_ADD(
            advice.text,
            ". That level is safe only with the right polarity, so check the card's signal first");
    return advice;
}

void limit_advice_conflict(const struct display_config *display, const struct limits *widest,
                           struct report *report)
{
    const struct limits *limits = &display->limits;
    const char *key = "rated_current";

    if (widest && is_from_config(limits, limits->floor_rule))
        key = limit_name(limits->floor_rule);
    else if (widest && is_from_config(limits, limits->ceiling_rule))
        key = limit_name(limits->ceiling_rule);
    report_error(display_config_at(display, key, report), 0,
                 "no brightness is permitted: %s conflicts with %s at rated_current %s. %s",
                 limit_describe(limits, limits->floor_rule).text,
                 limit_describe(limits, limits->ceiling_rule).text,
                 quantity_format_range(limits->scale.rated_ua, DIMENSION_CURRENT).text,
                 widest ? narrowest_range(display, widest).text
                        : "No limit in the config can help; if the card's figures are right, set "
                          "the card itself to suit the lamp, or use another card");
}

void limit_advice_one_step(const struct display_config *display, struct report *report)
{
    const struct limits *limits = &display->limits;
    const bool has_table = limits->scale.duty_ppm.count > 0;
    const bool is_asked_for = !has_table && is_from_config(limits, limits->floor_rule) &&
                              is_from_config(limits, limits->ceiling_rule);

    if (limits->floor_step < limits->ceiling_step || is_asked_for ||
        !inverter_can_dim(&display->settings.inverter))
        return;
    struct phrase above = {"the card has no brighter one"};
    if (limits->ceiling_step < limits->scale.steps)
        TEXT_SET(above.text, "%s rules out brighter ones", limits_ceiling_name(limits));
    report_warning(
        display_config_at(display, has_table ? "duty_table" : limit_name(limits->floor_rule),
                          report),
        "only code 0x%02x is permitted, so the lamp cannot dim: %s rules out dimmer codes, and "
        "%s%s",
        scale_code(&limits->scale, limits->floor_step),
        limit_describe(limits, limits->floor_rule).text, above.text,
        has_table
            ? ". Between two points of duty_table the worse one is assumed, so measure more points"
            : "");
}
