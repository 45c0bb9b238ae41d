#include "control/controller.h"

#include "control/outputs.h"
#include "control/poll.h"
#include "control/supply.h"

bool controller_wants_lamp(const struct controller *c)
{
    return wanted_decide(&c->wanted).target == TARGET_LIT;
}

static void update_code(struct controller *c)
{
    c->code = inverter_code_for(&c->inverter, c->level);
    c->floor_step = c->inverter.floor_step;
}

void controller_follow_level(struct controller *c, uint64_t now_us)
{
    const uint16_t ceiling =
        MIN(fade_level(&c->dim.ceiling, now_us), supervisor_ceiling(&c->supervisor));
    const uint16_t level = MIN(fade_level(&c->fade, now_us), ceiling);

    if (level != c->level || c->floor_step != c->inverter.floor_step) {
        c->level = level;
        update_code(c);
    }
    if (c->code != c->inverter.code && c->sequencer.drive[OUTPUT_CODE] == DRIVE_ON)
        sequencer_code_stale(&c->sequencer);
}

uint64_t controller_now(const struct controller *c)
{
    return c->hardware->clock->now_us(c->hardware->clock);
}

/* Sets the sequencer up for the outputs that the config names. */
static void init_sequencer(struct controller *c, const enum drive found[OUTPUT_COUNT], bool supply)
{
    const struct settings *settings = &c->config->settings;
    bool has[OUTPUT_COUNT] = {
        [OUTPUT_SWITCH] = inverter_has_switch(&settings->inverter), [OUTPUT_CODE] = true};

    for (enum output output = 0; output_is_line(output); output++)
        has[output] = line_is_wired(&settings->wiring.lines[output_line(output)]);
    sequencer_init(&c->sequencer, &c->config->timing, has, found, supply, controller_now(c));
}

void controller_init(struct controller *c, const struct display_config *config,
                     const struct hardware *hardware, struct trace *trace,
                     const struct initial_state *initial)
{
    const double default_percent =
        (double)config->settings.default_brightness_ppm / PPM_PER_PERCENT;

    *c = (struct controller){
        .config = config, .hardware = hardware, .trace = trace, .dim = DIM_NONE};
    inverter_init(&c->inverter, &config->settings.inverter, &config->limits, hardware);
    supervisor_init(&c->supervisor, &config->supervision, initial->latched, initial->counters);
    monitor_init(&c->monitor, (struct monitor_parts){
                                  .config = config,
                                  .hardware = hardware,
                                  .trace = trace,
                                  .sequencer = &c->sequencer,
                                  .supervisor = &c->supervisor,
                                  .inverter = &c->inverter,
                              });
    wanted_init(&c->wanted, initial->request);

    /* Until the outputs are taken over they count as off, and nothing says that VDD is missing. */
    init_sequencer(c, (const enum drive[OUTPUT_COUNT]){DRIVE_OFF}, false);
    sequencer_sense(&c->sequencer, true, controller_now(c));

    update_code(c);
    controller_set_level(
        c, initial->level >= 0 ? (uint16_t)initial->level : level_from_percent(default_percent), 0);
    c->has_level = initial->level >= 0;
}

int controller_check(struct controller *c, struct report *report)
{
    return inverter_check(&c->inverter, &c->config->settings.wiring, report);
}

bool controller_screen_stands_for_vdd(const struct controller *c)
{
    const struct line_spec *lines = c->config->settings.wiring.lines;

    return !line_is_wired(&lines[LINE_VDD]) && !line_is_wired(&lines[LINE_SENSE]);
}

static bool screen_says_no_vdd(const struct controller *c)
{
    return controller_screen_stands_for_vdd(c) &&
           wanted_is_overridden(&c->wanted, OVERRIDE_SCREEN_OFF);
}

void controller_start(struct controller *c)
{
    const struct limits *limits = &c->config->limits;
    enum drive found[OUTPUT_COUNT] = {0};
    struct inverter_reading reading = {0};

    const bool was_read =
        inverter_can_read(c->inverter.settings) && inverter_read(&c->inverter, NULL, &reading) >= 0;
    found[OUTPUT_SWITCH] = !was_read ? DRIVE_UNKNOWN : reading.switched_on ? DRIVE_ON : DRIVE_OFF;
    monitor_start(&c->monitor);
    outputs_adopt(&c->monitor, found);
    init_sequencer(c, found, supply_start(&c->monitor) && !screen_says_no_vdd(c));

    const uint64_t now_us = controller_now(c);
    const bool lit = sequencer_lamp_enabled(&c->sequencer) && !c->sequencer.must_power_down;
    inverter_require_setup(&c->inverter);
    if (lit)
        inverter_take_over(&c->inverter, c->level);
    supervisor_start(&c->supervisor, sequencer_lamp_enabled(&c->sequencer), now_us);

    /* With dim-only wiring, a code below the floor is more likely a reset than anyone's choice. */
    const uint32_t step = scale_step(&limits->scale, reading.code);
    if (!c->has_level && lit && was_read && scale_has_code(&limits->scale, reading.code) &&
        (!sequencer_is_dim_only(&c->sequencer) || step >= limits->floor_step))
        controller_set_level(c, curve_level(limits, step), 0);
    c->has_level = true;
    if (reading.ignores_pin && poll_restore_pin(&c->monitor, &reading, c->level) && !lit)
        sequencer_lamp_stopped(&c->sequencer, controller_now(c));

    monitor_rail(&c->monitor, OUTPUT_VDD, now_us);
    monitor_rail(&c->monitor, OUTPUT_VIDEO, now_us);
    monitor_lamp(&c->monitor, now_us);
    c->started = true;
    c->due_us = 0;
}

void controller_check_devices(struct controller *c)
{
    if (!monitor_check_devices(&c->monitor))
        c->due_us = 0;
}

void controller_no_device(struct controller *c)
{
    supervisor_no_device(&c->supervisor);
    c->due_us = 0;
}

int controller_check_config(const struct controller *c, const struct display_config *config,
                            struct report *report)
{
    return inverter_check_settings(&c->inverter, &config->settings.inverter, &config->limits,
                                   &config->settings.wiring, report);
}

void controller_reconfigure(struct controller *c, const struct display_config *config)
{
    c->config = config;
    sequencer_set_timing(&c->sequencer, &config->timing);
    supervisor_set_rules(&c->supervisor, &config->supervision);
    inverter_reconfigure(&c->inverter, &config->settings.inverter, &config->limits);
    monitor_set_config(&c->monitor, config);
    update_code(c);
    controller_follow_level(c, controller_now(c));
    if (c->code != c->inverter.code)
        monitor_expect_code(&c->monitor);
    c->due_us = 0;
}

void controller_rewire(struct controller *c, const struct display_config *config)
{
    const struct wanted wanted = c->wanted;
    const struct idle idle = c->idle;
    const struct dim dim = c->dim;
    const enum fault latched = c->supervisor.recovery.latched;

    supervisor_tick(&c->supervisor, controller_now(c));
    const struct initial_state initial = {
        .level = c->has_level ? c->fade.target : -1,
        .latched = fault_comes_from_config(latched) ? FAULT_NONE : latched,
        .counters = c->supervisor.counters,
    };
    const struct supervisor old = c->supervisor;

    controller_init(c, config, c->hardware, c->trace, &initial);
    supervisor_inherit(&c->supervisor, &old, controller_now(c));
    c->wanted = wanted;
    c->idle = idle;
    c->dim = dim;
    if (sequencer_is_dim_only(&c->sequencer))
        wanted_request(&c->wanted, TARGET_LIT);
}

void controller_hold_for_edid(struct controller *c, bool held)
{
    if (held != c->held_for_edid)
        c->due_us = 0;
    c->held_for_edid = held;
}

void controller_no_edid(struct controller *c, bool missing)
{
    if (missing != c->supervisor.no_edid)
        c->due_us = 0;
    supervisor_no_edid(&c->supervisor, missing);
}

void controller_set_level(struct controller *c, uint16_t level, uint32_t fade_ms)
{
    const uint64_t now_us = controller_now(c);

    fade_start(&c->fade, MIN(level, LEVEL_MAX), fade_ms * MSEC, now_us);
    controller_follow_level(c, now_us);
    c->has_level = true;
    c->due_us = 0;
}

void controller_set_counters(struct controller *c, struct lamp_counters counters)
{
    supervisor_set_counters(&c->supervisor, counters, controller_now(c));
}

void controller_latch(struct controller *c, enum fault fault)
{
    recovery_latch(&c->supervisor.recovery, fault);
    c->due_us = 0;
}

uint32_t controller_take_faults(struct controller *c)
{
    return recovery_take_raised(&c->supervisor.recovery);
}

void controller_line_changed(struct controller *c, enum line line)
{
    struct gpio *gpio = c->hardware->lines[line];

    if (line == LINE_SENSE) {
        supply_line_changed(&c->monitor);
    } else {
        gpio->ops->take_edges(gpio);
        supervisor_poll_now(&c->supervisor);
    }
    c->due_us = 0;
}

bool controller_take_sensor_request(struct controller *c, enum sensor_kind kind)
{
    if (!sensors_take_request(&c->monitor, kind))
        return false;
    c->due_us = 0;
    return true;
}

void controller_deliver_sample(struct controller *c, enum sensor_kind kind, struct sample sample)
{
    sensors_deliver(&c->monitor, kind, sample);
    c->due_us = 0;
}

void controller_doubt_lines(struct controller *c)
{
    outputs_doubt(&c->monitor);
    if (c->monitor.check_lines)
        c->due_us = 0;
}
