#include "control/controller.h"

#include <math.h>

static const enum line output_lines[] = {
    [OUTPUT_VDD] = LINE_VDD,
    [OUTPUT_VIDEO] = LINE_VIDEO,
    [OUTPUT_PIN] = LINE_LAMP,
};

static bool is_line(enum output output)
{
    return output < ARRAY_SIZE(output_lines);
}

/* Works out the code for now, and tells the sequencer if the inverter holds another. */
static void follow_level(struct controller *c, uint64_t now_us, bool limits_changed)
{
    const uint16_t level = MIN(fade_level(&c->fade, now_us), c->supervisor.ceiling);

    if (level != c->level || limits_changed)
        c->code = inverter_code_for(&c->inverter, level);
    c->level = level;
    if (c->code != c->inverter.code && c->sequencer.drive[OUTPUT_CODE] == DRIVE_ON)
        sequencer_code_stale(&c->sequencer);
}

static void record_rail(struct controller *c, enum output output, uint64_t now_us)
{
    const struct sequencer *s = &c->sequencer;
    /* A VDD that is not ours stays up, whatever we make of it. */
    const enum drive drive =
        output == OUTPUT_VDD && !s->has[OUTPUT_VDD] && s->supply ? DRIVE_ON : s->drive[output];

    if (drive != DRIVE_UNKNOWN)
        trace_record(c->trace, output == OUTPUT_VDD ? SIGNAL_VDD : SIGNAL_VIDEO, drive == DRIVE_ON,
                     now_us);
}

int controller_check(const struct display_config *config, const struct hardware *hardware,
                     struct report *report)
{
    const struct settings *settings = &config->settings;
    struct inverter inverter;

    inverter_init(&inverter, &settings->inverter, &config->limits, hardware);
    if (inverter_identify(&inverter) != INVERTER_MISMATCH)
        return 0;
    return report_error(report, INVERTER_MISMATCH,
                        "the chip at 0x%02x on %s is not a %s, and the wrong driver does harm; "
                        "correct 'inverter' (the max8709 and the max8759 share an address)",
                        (unsigned int)settings->wiring.i2c_address, settings->wiring.i2c_bus,
                        settings->inverter.kind->name);
}

/* Drives a line at the level that it already has. */
static enum drive adopt_line(struct gpio *line)
{
    const int value = line ? line->ops->get(line) : 0;

    if (value < 0 || (line && line->ops->set(line, value) < 0))
        return DRIVE_UNKNOWN;
    return value ? DRIVE_ON : DRIVE_OFF;
}

void controller_start(struct controller *c, const struct display_config *config,
                      const struct hardware *hardware, struct trace *trace,
                      const struct initial_state *initial)
{
    const struct inverter_settings *card = &config->settings.inverter;
    struct gpio *sense = hardware->lines[LINE_SENSE];
    bool has[OUTPUT_COUNT] = {[OUTPUT_SWITCH] = card->kind->has_switch, [OUTPUT_CODE] = true};
    enum drive found[OUTPUT_COUNT] = {0};
    struct inverter_reading reading = {0};

    *c = (struct controller){config, hardware, trace, .screen_on = true,
                             .measured = {(double)NAN, (double)NAN}};
    inverter_init(&c->inverter, card, &config->limits, hardware);
    const bool was_read = inverter_can_read(card) && inverter_read(&c->inverter, &reading) >= 0;
    found[OUTPUT_SWITCH] = !was_read ? DRIVE_UNKNOWN : reading.switched_on ? DRIVE_ON : DRIVE_OFF;
    for (enum output output = OUTPUT_PIN + 1; output-- > 0;) {
        has[output] = hardware->lines[output_lines[output]];
        found[output] = adopt_line(hardware->lines[output_lines[output]]);
    }

    if (sense)
        sense->ops->take_edges(sense);
    const bool supply = !sense || sense->ops->get(sense) > 0;
    const uint64_t now_us = controller_now(c);
    sequencer_init(&c->sequencer, &config->timing, has, found, supply, now_us);
    const bool lit = sequencer_lamp_enabled(&c->sequencer) && !c->sequencer.must_power_down;
    c->inverter.taken_over = lit;
    c->sense_at_us = sense ? now_us : NEVER;

    supervisor_init(&c->supervisor, &config->supervision, sequencer_lamp_enabled(&c->sequencer),
                    now_us);
    c->supervisor.counters = initial->counters;
    c->supervisor.latched = initial->latched;
    wanted_init(&c->wanted, initial->request);

    if (initial->level >= 0)
        c->fade.target = (uint16_t)initial->level;
    else if (lit && was_read)
        c->fade.target =
            curve_level(&config->limits, scale_step(&config->limits.scale, reading.code));
    else
        c->fade.target =
            level_from_percent((double)config->settings.default_brightness_ppm / PPM_PER_PERCENT);
    follow_level(c, now_us, true);
    c->written_code = was_read ? reading.code : c->code;
    if (reading.ignores_pin && monitor_restore_pin(c, &reading) && !lit)
        c->sequencer.lamp_off_us = controller_now(c);

    record_rail(c, OUTPUT_VDD, now_us);
    record_rail(c, OUTPUT_VIDEO, now_us);
    monitor_lamp(c, now_us);
}

void controller_reconfigure(struct controller *c, const struct display_config *config)
{
    c->config = config;
    c->sequencer.timing = &config->timing;
    c->supervisor.rules = &config->supervision;
    c->inverter.settings = &config->settings.inverter;
    c->inverter.limits = &config->limits;
    follow_level(c, controller_now(c), true);
    if (c->supervisor.io_allows == TARGET_LIT)
        c->supervisor.poll_at_us = 0;
    c->due_us = 0;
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
    if (on == c->screen_on)
        return;
    c->screen_on = on;
    controller_override(c, OVERRIDE_SCREEN_OFF, !on);
    if (on)
        sequencer_video_restarted(&c->sequencer, controller_now(c));
    /* With no line to tell, the connector is all that we know of VDD. */
    if (!c->sequencer.has[OUTPUT_VDD] && !c->hardware->lines[LINE_SENSE])
        sequencer_sense(&c->sequencer, on, controller_now(c));
}

void controller_set_level(struct controller *c, uint16_t level, uint32_t fade_ms)
{
    const uint64_t now_us = controller_now(c);

    fade_start(&c->fade, MIN(level, LEVEL_MAX), fade_ms * MSEC, now_us);
    follow_level(c, now_us, false);
    c->due_us = 0;
}

void controller_clear_fault(struct controller *c)
{
    supervisor_clear(&c->supervisor);
    c->due_us = 0;
}

void controller_reset_counters(struct controller *c)
{
    supervisor_tick(&c->supervisor, controller_now(c));
    c->supervisor.counters = (struct lamp_counters){0};
}

void controller_latch(struct controller *c, enum fault fault)
{
    supervisor_latch(&c->supervisor, fault);
    c->due_us = 0;
}

void controller_line_changed(struct controller *c, enum line line)
{
    struct gpio *gpio = c->hardware->lines[line];

    /* Taking edges never blocks, but reading the line may, so that waits for a step. */
    const bool fell = gpio->ops->take_edges(gpio);
    if (line == LINE_SENSE) {
        c->dipped |= fell;
        c->sense_at_us = 0;
    } else if (c->supervisor.phase == LAMP_ALIGHT) {
        c->supervisor.poll_at_us = 0;
    }
    c->due_us = 0;
}

static int write_output(struct controller *c, struct step step)
{
    if (step.output == OUTPUT_CODE) {
        if (!sequencer_lamp_enabled(&c->sequencer))
            inverter_require_setup(&c->inverter);
        return inverter_set_level(&c->inverter, c->level);
    }
    if (step.output == OUTPUT_SWITCH)
        return inverter_set_switch(&c->inverter, step.on);

    struct gpio *line = c->hardware->lines[output_lines[step.output]];
    return line ? line->ops->set(line, step.on) : 0;
}

static void execute(struct controller *c, struct step step)
{
    const uint64_t started_us = controller_now(c);
    const bool ok = monitor_io(c, step.output, write_output(c, step));
    const uint64_t now_us = controller_now(c);

    sequencer_done(&c->sequencer, step, ok, now_us);
    if (sequencer_output_failing(&c->sequencer, step.output) && sequencer_lamp_dark(&c->sequencer))
        c->sequencer.retry[step.output].at_us += STUCK_BACKOFF * (now_us - started_us);
    if (step.output == OUTPUT_CODE && ok) {
        c->written_code = c->inverter.code;
        trace_record(c->trace, SIGNAL_CODE, c->written_code, now_us);
    }
    if (step.output == OUTPUT_VDD || step.output == OUTPUT_VIDEO)
        record_rail(c, step.output, now_us);
    monitor_lamp(c, now_us);

    /* The panel can stay up through a dead bus, but not through a dead line. */
    if (sequencer_output_failing(&c->sequencer, step.output))
        supervisor_io_failed(&c->supervisor, is_line(step.output) ? TARGET_OFF : TARGET_BLANK,
                             now_us);
    if (step.output == OUTPUT_VDD && c->hardware->lines[LINE_SENSE])
        c->sense_at_us = step.on ? now_us + (uint64_t)c->config->timing.t1_us : now_us;
}

static bool is_allowed(const struct controller *c, struct step step, enum allowance allowance)
{
    const struct sequencer *s = &c->sequencer;
    const bool opens_window =
        s->has[OUTPUT_VIDEO] && step.output == (step.on ? OUTPUT_VDD : OUTPUT_VIDEO);

    /* A line on an expander can block like any bus, so only these two cases skip the queue. */
    if (sequencer_in_window(s) || (s->lost && is_line(step.output)))
        return true;
    if (step.output == OUTPUT_PIN && !step.on)
        return allowance >= ALLOW_LAMP_OFF;
    return allowance == ALLOW_ALL || (allowance == ALLOW_NO_WINDOW && !opens_window);
}

static struct step next_step(const struct controller *c, uint64_t now_us)
{
    return sequencer_next(&c->sequencer, controller_decide(c).target, now_us);
}

/*
 * Looks at VDD once more before a stage that depends on it. Returns whether the step still holds.
 */
static bool confirm(struct controller *c, struct step step)
{
    if (!c->hardware->lines[LINE_SENSE] || !step.on || step.output == OUTPUT_CODE)
        return true;
    monitor_sense(c);

    const struct step again = next_step(c, controller_now(c));
    return again.write && again.output == step.output && again.on;
}

static void plan_next_step(struct controller *c, struct step step, bool polls, uint64_t now_us)
{
    c->due_us = MIN(step.deadline_us, c->sense_at_us);
    if (polls)
        c->due_us = MIN(c->due_us, c->supervisor.poll_at_us);
    if (c->supervisor.resume_at_us)
        c->due_us = MIN(c->due_us, c->supervisor.resume_at_us);
    /* A fade in the dark needs no ticks, only its end. */
    if (now_us < c->fade.end_us)
        c->due_us =
            MIN(c->due_us, sequencer_lamp_enabled(&c->sequencer) ? fade_deadline(&c->fade, now_us)
                                                                 : c->fade.end_us);

    record_rail(c, OUTPUT_VDD, now_us);
    const enum state state = controller_state(c);
    if (state == STATE_OFF || state == STATE_BLANKED)
        supervisor_idle(&c->supervisor);
    if (!monitor_wants_polls(c))
        c->measured[SENSOR_TEMPERATURE] = c->measured[SENSOR_CURRENT] = (double)NAN;
}

bool controller_step(struct controller *c, enum allowance allowance)
{
    const uint64_t now_us = controller_now(c);
    const bool in_window = sequencer_in_window(&c->sequencer);
    const bool may_block = allowance >= ALLOW_NO_WINDOW;

    c->due_us = 0;
    if (!c->supervisor.raised)
        c->level_at_fault = c->level;
    supervisor_tick(&c->supervisor, now_us);
    if (now_us >= c->sense_at_us && (may_block || in_window || !c->sense_at_us)) {
        monitor_sense(c);
        return true;
    }

    follow_level(c, now_us, false);
    const struct step step = next_step(c, now_us);
    const bool polls = !in_window && monitor_wants_polls(c);
    const bool turning_off = step.write && !step.on;

    /* A due poll goes before anything that turns on: a hot panel must not be lit even briefly. */
    if (polls && now_us >= c->supervisor.poll_at_us && !turning_off) {
        if (may_block)
            monitor_poll(c);
        return may_block;
    }
    if (!step.write) {
        plan_next_step(c, step, polls, now_us);
        return false;
    }
    if (!is_allowed(c, step, allowance))
        return false;
    if (confirm(c, step))
        execute(c, step);
    return true;
}
