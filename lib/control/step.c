#include "control/step.h"

static int write_output(struct controller *c, struct step step)
{
    if (step.output == OUTPUT_CODE) {
        if (!sequencer_lamp_enabled(&c->sequencer))
            inverter_require_setup(&c->inverter);
        return inverter_set_level(&c->inverter, c->level);
    }
    if (step.output == OUTPUT_SWITCH)
        return inverter_set_switch(&c->inverter, step.on);

    const enum line role = output_line(step.output);
    if (c->monitor.gone & BIT(role))
        return -ENODEV;
    struct gpio *line = c->hardware->lines[role];
    return line ? line->ops->set(line, step.on) : 0;
}

static void execute(struct controller *c, struct step step)
{
    const uint64_t started_us = controller_now(c);
    const bool ok = monitor_io(&c->monitor, step.output, write_output(c, step));
    const uint64_t now_us = controller_now(c);

    sequencer_done(&c->sequencer, step, ok, now_us);
    if (sequencer_output_failing(&c->sequencer, step.output) && sequencer_lamp_dark(&c->sequencer))
        sequencer_postpone_retry(&c->sequencer, step.output, STUCK_BACKOFF * (now_us - started_us));
    if (step.output == OUTPUT_CODE && ok) {
        c->written_code = c->inverter.code;
        trace_record(c->trace, SIGNAL_CODE, c->written_code, now_us);
    }
    if (step.output == OUTPUT_VDD || step.output == OUTPUT_VIDEO)
        monitor_rail(&c->monitor, step.output, now_us);
    monitor_lamp(&c->monitor, now_us);

    /* A failing bus only turns the lamp off. A failing line powers the whole panel down. */
    if (sequencer_output_failing(&c->sequencer, step.output))
        supervisor_io_failed(&c->supervisor,
                             output_is_line(step.output) ? TARGET_OFF : TARGET_BLANK, now_us);
    if (step.output == OUTPUT_VDD)
        monitor_sense_at(&c->monitor, now_us + (step.on ? (uint64_t)c->config->timing.t1_us : 0));
}

static bool is_allowed(const struct controller *c, struct step step, enum allowance allowance)
{
    const struct sequencer *s = &c->sequencer;
    const bool opens_window =
        s->has[OUTPUT_VIDEO] && step.output == (step.on ? OUTPUT_VDD : OUTPUT_VIDEO);

    /*
     * A line on an expander can block like any bus. So only the write that ends our own T2 or T3,
     * and those that follow a loss of VDD, may run whatever the other displays are doing.
     */
    if (sequencer_in_window(s) || (s->lost && output_is_line(step.output)))
        return true;
    if (step.output == OUTPUT_PIN && !step.on)
        return allowance >= ALLOW_LAMP_OFF;
    return allowance == ALLOW_ALL || (allowance == ALLOW_NO_WINDOW && !opens_window);
}

static struct step next_step(const struct controller *c, uint64_t now_us)
{
    if (!c->started)
        return (struct step){.deadline_us = NEVER};
    return sequencer_next(&c->sequencer, controller_decide(c).target, now_us);
}

/* Checks the devices and VDD once more before turning on. Returns whether the step holds. */
static bool confirm(struct controller *c, struct step step)
{
    if (!step.on || step.output == OUTPUT_CODE)
        return true;
    if (monitor_check_devices(&c->monitor) && c->hardware->lines[LINE_SENSE])
        monitor_sense(&c->monitor);

    const struct step again = next_step(c, controller_now(c));
    return again.write && again.output == step.output && again.on;
}

static bool wants_polls(const struct controller *c)
{
    return c->started && monitor_wants_polls(&c->monitor, controller_decide(c).target);
}

static void plan_next_step(struct controller *c, struct step step, bool polls, uint64_t now_us)
{
    c->due_us = MIN(step.deadline_us, c->monitor.sense_at_us);
    if (polls)
        c->due_us = MIN(c->due_us, c->supervisor.poll_at_us);
    if (c->supervisor.resume_at_us)
        c->due_us = MIN(c->due_us, c->supervisor.resume_at_us);
    /* With the lamp off, a fade needs no steps until it ends. */
    if (now_us < c->fade.end_us)
        c->due_us =
            MIN(c->due_us, sequencer_lamp_enabled(&c->sequencer) ? fade_deadline(&c->fade, now_us)
                                                                 : c->fade.end_us);

    if (c->started)
        monitor_rail(&c->monitor, OUTPUT_VDD, now_us);
    const enum state state = controller_state(c);
    if (state == STATE_OFF || state == STATE_BLANKED)
        supervisor_idle(&c->supervisor);
    if (!wants_polls(c))
        monitor_forget_readings(&c->monitor);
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
    if (now_us >= c->monitor.sense_at_us && (may_block || in_window || !c->monitor.sense_at_us)) {
        monitor_sense(&c->monitor);
        return true;
    }

    controller_follow_level(c, now_us);
    const struct step step = next_step(c, now_us);
    const bool polls = !in_window && wants_polls(c);
    const bool turning_off = step.write && !step.on;

    /* A due poll goes before anything that turns on: a hot panel must not be lit even briefly. */
    if (polls && now_us >= c->supervisor.poll_at_us && !turning_off) {
        if (may_block)
            monitor_poll(&c->monitor, c->level);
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
