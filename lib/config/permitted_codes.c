#include "config/permitted_codes.h"

#include "config/limit_advice.h"

static int build_scale(const struct display_config *display, struct scale *scale,
                       struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct inverter_settings *card = &settings->inverter;
    const struct range codes = card->codes.max ? card->codes : card->kind->codes;
    const struct points *table = &settings->duty_table;

    *scale = (struct scale){
        .dimming = (enum dimming)settings->inverter.dimming,
        .steps = (uint32_t)(codes.max - codes.min),
        .lowest_code = (uint32_t)codes.min,
        .full_code = (uint32_t)card->kind->codes.max,
        .coarse_steps = card->kind->coarse_steps,
        .shift = card->kind->shift,
        .doubtful_bits = (uint8_t)(card->resolution_bits ? 8 - card->resolution_bits : 0),
        .dimmed = settings->dimmed,
        .inverted = settings->inverter.polarity == POLARITY_INVERTED,
        .rated_ua = settings->rated_ua,
        .zero_ua = settings->zero_ua,
        .duty_ppm.count = table->count,
    };
    if (scale->zero_ua.min >= scale->rated_ua.min || scale->zero_ua.max >= scale->rated_ua.max)
        return report_error(display_config_at(display, "zero_current", report), -EINVAL,
                            "zero_current must be below rated_current; if the card dims as its "
                            "input rises, swap them and set polarity = inverted");

    for (size_t i = 0; i < table->count; i++) {
        const struct point given = table->at[scale->inverted ? table->count - 1 - i : i];
        const uint32_t step = scale_step(scale, (uint32_t)given.x);

        if (!scale_has_code(scale, (uint32_t)given.x))
            return report_error(
                display_config_at(display, "duty_table", report), -EINVAL,
                "duty_table names %d (0x%02x), which is not a code of this inverter; %s", given.x,
                (unsigned int)given.x,
                card->codes.max ? "keep within code_range"
                                : "use the codes that 'inverterctl status' shows");
        if (i > 0 && given.y < scale->duty_ppm.at[i - 1].y)
            return report_error(display_config_at(display, "duty_table", report), -EINVAL,
                                "duty_table dims at code 0x%02x, where it should brighten; check "
                                "that point, and the polarity",
                                (unsigned int)given.x);
        scale->duty_ppm.at[i] = (struct point){(int32_t)step, given.y};
    }
    return 0;
}

/* Limits so narrow that they leave no room for the hardware's rounding are applied without it. */
static int init_limits(struct limits *limits, const struct scale *scale, const struct panel *panel,
                       const struct bounds *config)
{
    const struct bounds profile = {{panel->lamp_ua.min, panel->lamp_ua.max, panel->min_duty_ppm}};
    const int r = limits_init(limits, scale, &profile, config);
    struct scale exact = *scale;

    exact.coarse_steps = 0;
    return r == -ERANGE && scale->coarse_steps ? limits_init(limits, &exact, &profile, config) : r;
}

static void report_no_step(const struct display_config *display, const struct scale *scale,
                           struct report *report)
{
    struct limits widest;
    const int r = init_limits(&widest, scale, &display->panel, &(struct bounds){0});

    limit_advice_conflict(display, r < 0 ? NULL : &widest, report);
}

static void check_off_code(const struct display_config *display, struct report *report)
{
    const struct off_code off = display->settings.inverter.off;
    const struct scale *scale = &display->limits.scale;
    const int64_t dim_end = scale_code(scale, 0);

    if (!off.given)
        return;
    if (scale->inverted ? off.code < dim_end : off.code > dim_end)
        report_error(display_config_at(display, "off_code", report), 0,
                     "off_code must be at or beyond the dim end of the codes, which is %u with "
                     "polarity = %s; check both, and code_range",
                     (unsigned int)dim_end, scale->inverted ? "inverted" : "normal");
    else if (off.code == dim_end &&
             (scale_duty_ppm(scale, 0).min > 0 && scale_burst_ua(scale, 0).max > 0))
        report_error(display_config_at(display, "off_code", report), 0,
                     "%s says that the lamp is still lit at off_code; a card that no code turns "
                     "off needs lamp_gpio",
                     scale->dimming == DIMMING_DUTY ? "duty_table" : "zero_current");
}

void permitted_codes_derive(struct display_config *display, struct report *report)
{
    const struct settings *settings = &display->settings;
    const struct limits *limits = &display->limits;
    struct scale scale;

    if (build_scale(display, &scale, report) < 0)
        return;
    const int r = init_limits(&display->limits, &scale, &display->panel, &settings->bounds);
    const bool dims = inverter_can_dim(&settings->inverter);
    const bool only_max_current_is_exceeded =
        scale.rated_ua.max <= MIN(display->panel.lamp_ua.max, ENVELOPE_MAX_UA);

    if (r == -EDOM)
        report_error(display_config_at(display, "rated_current", report), r,
                     "rated_current reaches %s, over %s. %s; %s",
                     quantity_format(scale.rated_ua.max, DIMENSION_CURRENT).text,
                     limit_describe(limits, LIMIT_MAX_CURRENT).text,
                     dims ? "This card dims by duty, so every burst would exceed the limit"
                          : "This card always runs at that current",
                     dims && only_max_current_is_exceeded
                         ? "set the card to a lower current, or to limit brightness use max_duty "
                           "in place of max_current"
                         : "set the card itself to a lower current, or use another card");
    else if (r < 0 && limits->floor_step > scale.steps && scale.duty_ppm.count > 0)
        report_error(display_config_at(display, "duty_table", report), r,
                     "no point of duty_table is bright enough for %s; measure a brighter one",
                     limit_describe(limits, limits->floor_rule).text);
    else if (r < 0)
        report_no_step(display, &scale, report);
    else
        check_off_code(display, report);

    if (r >= 0 && limits->scale.coarse_steps != scale.coarse_steps)
        report_warning(display_config_at(display, "inverter", report),
                       "the limits are too narrow to hold on a PWM controller with only %u steps, "
                       "such as Intel's; check that yours has at least %u",
                       scale.coarse_steps, scale.full_code);
    if (r >= 0)
        limit_advice_one_step(display, report);
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        if (settings->bounds.of[limit] && settings->bounds.of[limit] != limits->value[limit])
            report_warning(display_config_at(display, limit_name(limit), report),
                           "this has no effect: %s is narrower",
                           limit_describe(limits, limit).text);
}
