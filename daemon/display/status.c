#include "daemon/display/status.h"

#include "base/text.h"
#include "config/estimate.h"
#include "daemon/base/moment.h"
#include "daemon/display/identify.h"
#include "daemon/display/internal.h"
#include "daemon/display/last_request.h"

#include <math.h>

static double age_s(const struct sensor_state *sensor)
{
    return isnan(sensor->value) ? (double)NAN
                                : round((double)(loop_now() - sensor->value_us) / MSEC) / 1000;
}

static void read_lamp(struct status *status, const struct display *display)
{
    const struct controller *c = &display->controller;
    const struct display_config *config = display->config;
    const bool dark = sequencer_lamp_dark(&c->sequencer);
    const uint32_t code = dark ? c->code : c->inverter.held_code;
    const uint32_t step = scale_step(&config->limits.scale, code);
    const struct sensor_state *sensors = c->monitor.sensors;
    const struct lamp_counters counters = controller_counters(c);

    status->code = code;
    if (!dark) {
        status->duty_percent = 100 * scale_typical_duty(&config->limits.scale, step);
        status->current_ma = estimate_ma(config, step);
        status->nits = estimate_nits(config, step);
    }
    status->current_measured = !isnan(sensors[SENSOR_CURRENT].value);
    if (status->current_measured)
        status->current_ma = sensors[SENSOR_CURRENT].value / 1000;
    status->temperature_c = sensors[SENSOR_TEMPERATURE].value / 1000;
    status->current_age_s = age_s(&sensors[SENSOR_CURRENT]);
    status->temperature_age_s = age_s(&sensors[SENSOR_TEMPERATURE]);

    status->lamp_hours = (double)counters.alight_us / HOUR;
    status->lamp_life_hours = (double)config->panel.life_h;
    status->lamp_life_percent = 100 * status->lamp_hours / status->lamp_life_hours;
    status->history = display->history;
    status->strikes = counters.strikes;
    status->failed_strikes = counters.failed_strikes;
}

static void read_usage(struct status *status, const struct display *display)
{
    const struct display_config *config = display->config;
    struct usage usage = display->usage;

    usage_step(&usage, moment_now(), controller_counters(&display->controller).alight_us);
    status->lamp_hours_per_day = usage_hours_a_day(&usage);
    status->lamp_life_days_left =
        usage_days_left(&usage, config->unidentified ? 0 : config->panel.life_h);
}

static bool can_read(const struct controller *c, size_t source, bool wired)
{
    return wired && c->monitor.source_error[source] >= 0;
}

static void read_unobserved(struct status *status, const struct display *display)
{
    const struct controller *c = &display->controller;
    const struct wiring *wiring = &display->config->settings.wiring;
    const struct inverter_settings *card = &display->config->settings.inverter;
    const bool current =
        card->kind->has_status || can_read(c, SENSOR_CURRENT, wiring->sensors[SENSOR_CURRENT][0]);

    if (!current && !can_read(c, SOURCE_FAULT_LINE, line_is_wired(&wiring->lines[LINE_FAULT])))
        TEXT_ADD(status->unobserved, "strike-failure\nlamp-out\n");
    if (!current)
        TEXT_ADD(status->unobserved, "overcurrent\n");
    if (!line_is_wired(&wiring->lines[LINE_SENSE]))
        TEXT_ADD(status->unobserved, "vdd-lost\n");
    if (!can_read(c, SENSOR_TEMPERATURE, wiring->sensors[SENSOR_TEMPERATURE][0]))
        TEXT_ADD(status->unobserved, "temperature\n");
    if (!inverter_can_read(card) && inverter_can_dim(card))
        TEXT_ADD(status->unobserved, "read-back\n");
}

static void read_verification(struct status *status, const struct controller *c)
{
    static const char *const names[OUTPUT_LINES] = {"vdd", "video", "lamp"};
    const struct settings *settings = &c->config->settings;
    const bool other_source[OUTPUT_LINES] = {
        [OUTPUT_VDD] = line_is_wired(&settings->wiring.lines[LINE_SENSE]),
        [OUTPUT_PIN] = !c->sequencer.has[OUTPUT_PIN] && settings->inverter.kind->has_switch};

    for (enum output output = 0; output_is_line(output); output++) {
        const struct output_line *line = &c->monitor.lines[output];

        if (line->level >= 0)
            TEXT_ADD(status->read_back, "%s=%d\n", names[output], line->level);
        if (!line->has_been_read && !other_source[output])
            TEXT_ADD(status->unverified, "%s\n", names[output]);
    }
    if (c->inverter.read_code >= 0)
        TEXT_ADD(status->read_back, "code=%d\n", (int)c->inverter.read_code);
    /* A PWM channel or a file reads back only what the kernel remembers of it. */
    if (inverter_can_dim(&settings->inverter) &&
        !(inverter_can_read(&settings->inverter) && settings->wiring.i2c_bus[0]))
        TEXT_ADD(status->unverified, "code\n");
}

static void read_fault(struct status *status, const struct display *display)
{
    fault_text_read(&status->fault_text, supervisor_fault(&display->controller.supervisor),
                    &display->controller, &display->devices);
    status->fault_cause = status->fault_text.cause;
    status->fault_remedy = status->fault_text.remedy;
    status->fault_recovery = status->fault_text.recovery;
}

static void read_warnings(struct status *status, const struct display *display)
{
    TEXT_SET(status->warnings, "%s", display->config->conflicts);
    messages_warn(&display->messages, status->warnings, sizeof(status->warnings));
    identify_warn(display, status->warnings, sizeof(status->warnings));
    TEXT_ADD(status->warnings, "%s", display->input_warnings ?: "");
    saver_warn(&display->saver, status->warnings, sizeof(status->warnings));
}

static double milliseconds(int64_t delay_us)
{
    return delay_us == INT64_MAX ? (double)NAN : (double)delay_us / MSEC;
}

static const char *delay_source(int64_t effective_us, int64_t profile_us)
{
    return limit_source_name(effective_us > profile_us ? SOURCE_CONFIG : SOURCE_PROFILE);
}

static void read_limits(struct status *status, const struct controller *c)
{
    const struct display_config *config = c->config;
    const struct limits *limits = &config->limits;
    /* A measured current that is too low raises the floor. */
    const bool is_raised = c->inverter.floor_step > limits->floor_step;
    const uint32_t floor_step = is_raised ? c->inverter.floor_step : limits->floor_step;

    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        status->limit[limit] =
            (double)limits->value[limit] / (limit <= LIMIT_MAX_CURRENT ? 1000 : PPM_PER_PERCENT);
        status->limit_source[limit] = limit_source_name(limits->source[limit]);
    }
    status->floor_code = scale_code(&limits->scale, floor_step);
    status->ceiling_code = scale_code(&limits->scale, limits->ceiling_step);
    status->floor_rule = limit_name(is_raised ? LIMIT_MIN_CURRENT : limits->floor_rule);
    status->ceiling_rule = limits_ceiling_name(limits);
    status->min_nits = estimate_nits(config, floor_step);
    status->max_nits = estimate_nits(config, limits->ceiling_step);
    status->assumed = config->panel.assumed;
}

static void read_timing(struct status *status, const struct display_config *config)
{
    const struct timing *timing = &config->timing;

    status->t1_ms = milliseconds(timing->t1_us);
    status->t2_min_ms = milliseconds(timing->t2_us.min);
    status->t2_max_ms = milliseconds(timing->t2_us.max);
    status->t2_after_rise = timing->t2_after_rise;
    status->t3_min_ms = milliseconds(timing->t3_us.min);
    status->t3_max_ms = milliseconds(timing->t3_us.max);
    status->t4_ms = milliseconds(timing->t4_us);
    status->t5_ms = milliseconds(timing->t5_us);
    status->t6_ms = milliseconds(timing->t6_us);
    status->t7_ms = milliseconds(timing->t7_us);
    status->t4_source = delay_source(timing->t4_us, config->panel.timing.t4_us);
    status->t5_source = delay_source(timing->t5_us, config->panel.timing.t5_us);
    status->t6_source = delay_source(timing->t6_us, config->panel.timing.t6_us);
}

static void read_dimming(struct status *status, const struct display *display)
{
    const struct controller *c = &display->controller;
    const struct settings *settings = &display->config->settings;

    status->idle = settings->idle.dim_us || settings->idle.off_us
                       ? idle_stage_name(controller_idle_stage(c, loop_now()))
                       : "";
    status->idle_inhibited = c->idle.inhibited;
    status->idle_brightness = (double)settings->idle.brightness_ppm / PPM_PER_PERCENT;
    status->dim_brightness =
        c->dim.asked < 0 ? (double)NAN : level_to_percent((uint16_t)c->dim.asked);
    status->ambient_shift = settings->ambient_sensor[0]
                                ? (double)display->ambient.shift / LEVEL_PER_PERCENT
                                : (double)NAN;
}

void status_read(struct status *status, const struct display *display)
{
    const struct controller *c = &display->controller;
    const struct display_config *config = display->config;
    const enum override override = controller_decide(c).override;
    const bool can_dim = inverter_can_dim(&config->settings.inverter);
    const bool no_supply = sequencer_reachable(&c->sequencer, TARGET_LIT) == TARGET_OFF;

    *status = (struct status){
        .name = config->name,
        .panel = config->unidentified ? "auto" : config->panel.id,
        .model = config->unidentified ? "Unidentified panel" : config->panel.model,
        .inverter = config->settings.inverter.kind->name,
        .state = state_name(controller_state(c)),
        .fault = fault_name(supervisor_fault(&c->supervisor)),
        .override = override != OVERRIDE_NONE          ? override_name(override)
                    : last_request_is_waiting(display) ? "stored-state"
                    : no_supply                        ? "vdd-off"
                                                       : "",
        .simulated = display->devices.board,
        .owns_vdd = c->sequencer.has[OUTPUT_VDD],
        .owns_video = c->sequencer.has[OUTPUT_VIDEO],
        .can_dim = can_dim,
        .can_switch = !config->settings.inverter.dim_only,
        .fault_latched = c->supervisor.recovery.latched != FAULT_NONE,
        .brightness = level_to_percent(can_dim ? c->fade.target : LEVEL_MAX),
        .output_brightness = level_to_percent(can_dim ? c->level : LEVEL_MAX),
        .corrections = c->monitor.corrections,
        .overruns = c->monitor.overruns.count,
        .recovery_strikes_left = recovery_strikes_left(&c->supervisor.recovery, loop_now()),
        .simulated_mean_ma =
            display->devices.board ? sim_board_mean_ma(display->devices.board) : (double)NAN,
        .violations = display->devices.board ? display->devices.board->judge.violations : 0,
    };
    read_fault(status, display);
    read_dimming(status, display);
    read_lamp(status, display);
    read_usage(status, display);
    read_verification(status, c);
    read_unobserved(status, display);
    read_warnings(status, display);
    read_limits(status, c);
    read_timing(status, config);
}
