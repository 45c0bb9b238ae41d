#include "control/controller.h"

static void update_code(struct controller *c)
{
    c->code = inverter_code_for(&c->inverter, c->level);
}

void controller_follow_level(struct controller *c, uint64_t now_us)
{
    const uint16_t level = MIN(fade_level(&c->fade, now_us), c->supervisor.ceiling);

    if (level != c->level) {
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
        [OUTPUT_SWITCH] = settings->inverter.kind->has_switch, [OUTPUT_CODE] = true};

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

    *c = (struct controller){.config = config, .hardware = hardware, .trace = trace};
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

/* Drives a line at the level that it already has. */
static enum drive adopt_line(struct gpio *line)
{
    const int value = line ? line->ops->get(line) : 0;

    if (value < 0 || (line && line->ops->set(line, value) < 0))
        return DRIVE_UNKNOWN;
    return value ? DRIVE_ON : DRIVE_OFF;
}

/* With neither a VDD line nor a sense line, the DRM connector is all that we know of VDD. */
static bool screen_stands_for_vdd(const struct controller *c)
{
    const struct line_spec *lines = c->config->settings.wiring.lines;

    return !line_is_wired(&lines[LINE_VDD]) && !line_is_wired(&lines[LINE_SENSE]);
}

static bool read_supply(const struct controller *c)
{
    struct gpio *sense = c->hardware->lines[LINE_SENSE];

    if (!sense)
        return !screen_stands_for_vdd(c) || !wanted_is_overridden(&c->wanted, OVERRIDE_SCREEN_OFF);
    sense->ops->take_edges(sense);
    return sense->ops->get(sense) > 0;
}

void controller_start(struct controller *c)
{
    const struct limits *limits = &c->config->limits;
    enum drive found[OUTPUT_COUNT] = {0};
    struct inverter_reading reading = {0};

    const bool was_read =
        inverter_can_read(c->inverter.settings) && inverter_read(&c->inverter, &reading) >= 0;
    found[OUTPUT_SWITCH] = !was_read ? DRIVE_UNKNOWN : reading.switched_on ? DRIVE_ON : DRIVE_OFF;
    for (enum output output = OUTPUT_PIN + 1; output-- > 0;)
        found[output] = adopt_line(c->hardware->lines[output_line(output)]);
    init_sequencer(c, found, read_supply(c));

    const uint64_t now_us = controller_now(c);
    const bool lit = sequencer_lamp_enabled(&c->sequencer) && !c->sequencer.must_power_down;
    inverter_require_setup(&c->inverter);
    if (lit)
        inverter_take_over(&c->inverter);
    supervisor_start(&c->supervisor, sequencer_lamp_enabled(&c->sequencer), now_us);
    monitor_start(&c->monitor, now_us);

    if (!c->has_level && lit && was_read)
        controller_set_level(c, curve_level(limits, scale_step(&limits->scale, reading.code)), 0);
    c->has_level = true;
    c->written_code = was_read ? reading.code : c->code;
    if (reading.ignores_pin && monitor_restore_pin(&c->monitor, &reading, c->level) && !lit)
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

void controller_reconfigure(struct controller *c, const struct display_config *config)
{
    c->config = config;
    sequencer_set_timing(&c->sequencer, &config->timing);
    supervisor_set_rules(&c->supervisor, &config->supervision);
    inverter_reconfigure(&c->inverter, &config->settings.inverter, &config->limits);
    monitor_set_config(&c->monitor, config);
    update_code(c);
    controller_follow_level(c, controller_now(c));
    c->due_us = 0;
}

void controller_rewire(struct controller *c, const struct display_config *config)
{
    const struct wanted wanted = c->wanted;
    const enum fault latched = c->supervisor.latched;

    supervisor_tick(&c->supervisor, controller_now(c));
    const struct initial_state initial = {
        .level = c->has_level ? c->fade.target : -1,
        .latched = fault_comes_from_config(latched) ? FAULT_NONE : latched,
        .counters = c->supervisor.counters,
    };
    controller_init(c, config, c->hardware, c->trace, &initial);
    c->wanted = wanted;
}

void controller_request(struct controller *c, enum target target)
{
    wanted_request(&c->wanted, target);
    c->due_us = 0;
}

void controller_override(struct controller *c, enum override override, bool active)
{
    wanted_override(&c->wanted, override, active);
    c->due_us = 0;
}

void controller_set_screen(struct controller *c, bool on)
{
    if (on != wanted_is_overridden(&c->wanted, OVERRIDE_SCREEN_OFF))
        return;
    controller_override(c, OVERRIDE_SCREEN_OFF, !on);
    if (on)
        sequencer_video_restarted(&c->sequencer, controller_now(c));
    if (screen_stands_for_vdd(c))
        sequencer_sense(&c->sequencer, on, controller_now(c));
}

void controller_hold_for_edid(struct controller *c, bool held)
{
    if (held != c->held_for_edid)
        c->due_us = 0;
    c->held_for_edid = held;
}

void controller_set_level(struct controller *c, uint16_t level, uint32_t fade_ms)
{
    const uint64_t now_us = controller_now(c);

    fade_start(&c->fade, MIN(level, LEVEL_MAX), fade_ms * MSEC, now_us);
    controller_follow_level(c, now_us);
    c->has_level = true;
    c->due_us = 0;
}

void controller_clear_fault(struct controller *c)
{
    supervisor_clear(&c->supervisor);
    c->due_us = 0;
}

void controller_set_counters(struct controller *c, struct lamp_counters counters)
{
    supervisor_set_counters(&c->supervisor, counters, controller_now(c));
}

void controller_latch(struct controller *c, enum fault fault)
{
    supervisor_latch(&c->supervisor, fault);
    c->due_us = 0;
}

uint32_t controller_take_faults(struct controller *c)
{
    return supervisor_take_raised(&c->supervisor);
}

void controller_line_changed(struct controller *c, enum line line)
{
    monitor_line_changed(&c->monitor, line);
    c->due_us = 0;
}
