#include "control/step.h"

#include "control/outputs.h"
#include "control/poll.h"
#include "control/supply.h"

static int write_output(struct controller *c, struct step step)
{
    if (output_is_line(step.output))
        return outputs_write(&c->monitor, step);
    if (step.output == OUTPUT_SWITCH)
        return inverter_set_switch(&c->inverter, step.on);
    if (!sequencer_lamp_enabled(&c->sequencer))
        inverter_require_setup(&c->inverter);
    return monitor_write_level(&c->monitor, c->level);
}

/* A write that fails may still have struck the lamp, so it comes out of the budget too. */
static int write_and_count(struct controller *c, struct step step)
{
    const bool strikes = sequencer_step_strikes(&c->sequencer, step);
    const bool is_trusted_pin =
        step.output == OUTPUT_PIN && !(c->monitor.suspect & BIT(OUTPUT_PIN));
    const int r = write_output(c, step);

    /* A trusted pin that stays low has not struck: a reset of its chip has made it an input. */
    if (strikes && !(is_trusted_pin && r == WRITE_NOT_TAKEN))
        recovery_strike(&c->supervisor.recovery, controller_now(c));
    return r;
}

/* Returns how long the bus rests, after a failure that has blocked the loop since then. */
static uint64_t rest_bus(struct controller *c, uint64_t started_us)
{
    const uint64_t rest_us = STUCK_BACKOFF * (controller_now(c) - started_us);

    c->rested_us = MAX(c->rested_us, controller_now(c) + rest_us);
    return rest_us;
}

/* With a negative `error`, the write is not made, and counts as failed. */
static void execute(struct controller *c, struct step step, int error, uint64_t started_us)
{
    const uint32_t held_before = c->inverter.held_code;
    const int r = error < 0 ? error : write_and_count(c, step);
    const bool ok = error >= 0 && monitor_io(&c->monitor, output_line(step.output), r);
    const uint64_t now_us = controller_now(c);

    sequencer_done(&c->sequencer, step, ok, now_us);
    if (r == INVERTER_RESET && step.output == OUTPUT_CODE && c->sequencer.has[OUTPUT_SWITCH])
        monitor_inverter_reset(&c->monitor, DRIVE_UNKNOWN);
    if (sequencer_output_failing(&c->sequencer, step.output) && sequencer_lamp_dark(&c->sequencer))
        sequencer_postpone_retry(&c->sequencer, step.output, rest_bus(c, started_us));
    if (!output_is_line(step.output))
        monitor_inverter_written(&c->monitor, step.output, ok, held_before);
    if (step.output == OUTPUT_VDD || step.output == OUTPUT_VIDEO)
        monitor_rail(&c->monitor, step.output, now_us);
    monitor_lamp(&c->monitor, now_us);

    /* A failing bus only turns the lamp off. A failing line powers the whole panel down. */
    if (sequencer_output_failing(&c->sequencer, step.output))
        supervisor_io_failed(&c->supervisor,
                             output_is_line(step.output) ? TARGET_OFF : TARGET_BLANK, now_us);
    if (step.output == OUTPUT_VDD)
        supply_vdd_written(&c->monitor, step.on, now_us);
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
    if (controller_is_paused(c))
        return (struct step){.deadline_us = NEVER};
    return sequencer_next(&c->sequencer, controller_decide(c).target, now_us);
}

/*
 * Reads what the step relies on. A write to one line can restore others that have dropped, so all
 * are read before any is turned on. Returns an error that stands for the write's own, or 0.
 */
static int read_before(struct controller *c, struct step step)
{
    const struct sequencer *s = &c->sequencer;
    struct monitor *m = &c->monitor;

    if (step.output == OUTPUT_CODE)
        return 0;
    if (!step.on) {
        if (output_is_line(step.output) && !sequencer_in_window(s) && !s->lost)
            outputs_check_one(m, step.output);
        return 0;
    }
    return monitor_check_devices(m) && supply_sense(m) ? outputs_confirm(m) : 0;
}

static void take_step(struct controller *c, struct step step)
{
    const uint64_t started_us = controller_now(c);
    const int error = read_before(c, step);
    const struct step again = next_step(c, controller_now(c));

    if (again.write && again.output == step.output && again.on == step.on &&
        !(step.on && step.output != OUTPUT_CODE && supply_in_doubt(&c->monitor)))
        execute(c, step, error, started_us);
}

/* Whether a step that turns something on has to wait for a reading. */
static bool awaits_reading(struct controller *c, struct step step)
{
    if (!step.write || !step.on || sequencer_lamp_enabled(&c->sequencer))
        return false;
    /* A hot panel must not be lit even briefly. Video cannot wait, as VDD is on by then. */
    return supply_in_doubt(&c->monitor) ||
           (step.output != OUTPUT_VIDEO && sensors_await_temperature(&c->monitor));
}

static bool wants_polls(const struct controller *c)
{
    return c->started && poll_is_wanted(&c->monitor, controller_decide(c).target);
}

/* With the lamp off, a fade needs no steps until it ends. */
static uint64_t fade_due(const struct controller *c, const struct fade *fade, uint64_t now_us)
{
    if (now_us >= fade->end_us)
        return NEVER;
    return sequencer_lamp_enabled(&c->sequencer) ? fade_deadline(fade, now_us) : fade->end_us;
}

static void plan_next_step(struct controller *c, struct step step, bool polls, uint64_t now_us)
{
    c->due_us = MIN(step.deadline_us, c->monitor.sense_at_us);
    if (polls)
        c->due_us = MIN(c->due_us, c->supervisor.poll.at_us);
    c->due_us = MIN(c->due_us, recovery_deadline(&c->supervisor.recovery));
    c->due_us = MIN(c->due_us, sensors_deadline(&c->monitor));
    c->due_us = MIN(c->due_us, fade_due(c, &c->fade, now_us));
    c->due_us = MIN(c->due_us, fade_due(c, &c->dim.ceiling, now_us));

    if (c->started)
        monitor_rail(&c->monitor, OUTPUT_VDD, now_us);
}

/* There is nothing to write for now. */
static void settle(struct controller *c)
{
    const enum state state = controller_state(c);

    /* With dim-only wiring, no strike comes to end a fault. */
    if (state == STATE_OFF || state == STATE_BLANKED ||
        (state == STATE_ON && sequencer_is_dim_only(&c->sequencer)))
        recovery_end(&c->supervisor.recovery);
    if (state == STATE_ON || state == STATE_STRIKING)
        recovery_request_met(&c->supervisor.recovery);
    if (!wants_polls(c))
        sensors_forget(&c->monitor);
}

static void run_poll(struct controller *c)
{
    const uint64_t started_us = controller_now(c);

    poll_run(&c->monitor, c->level);
    if (c->supervisor.io_allows != TARGET_LIT)
        rest_bus(c, started_us);
}

bool controller_step(struct controller *c, enum allowance allowance)
{
    const uint64_t now_us = controller_now(c);
    const bool in_window = sequencer_in_window(&c->sequencer);
    const bool may_block = allowance >= ALLOW_NO_WINDOW;

    c->due_us = 0;
    if (!c->supervisor.recovery.raised)
        c->level_at_fault = c->level;
    supervisor_tick(&c->supervisor, now_us);
    sensors_tick(&c->monitor, now_us);
    if (now_us >= c->monitor.sense_at_us && (may_block || in_window || !c->monitor.sense_at_us)) {
        supply_sense(&c->monitor);
        return true;
    }
    if (c->monitor.check_lines && !in_window && allowance != ALLOW_URGENT) {
        outputs_check(&c->monitor);
        return true;
    }

    const uint64_t idle_due_us = controller_follow_idle(c, now_us);
    controller_follow_level(c, now_us);
    struct step step = next_step(c, now_us);
    const bool polls = !in_window && wants_polls(c);
    const bool turning_off = step.write && !step.on;

    /* A due poll goes before anything that turns on, since it may find a reason not to. */
    if (polls && now_us >= c->supervisor.poll.at_us && !turning_off) {
        if (may_block)
            run_poll(c);
        return may_block;
    }
    if (awaits_reading(c, step))
        step = (struct step){.deadline_us = NEVER};
    if (!step.write) {
        settle(c);
        plan_next_step(c, step, polls, now_us);
        c->due_us = MIN(c->due_us, idle_due_us);
        return false;
    }
    if (!is_allowed(c, step, allowance))
        return false;
    take_step(c, step);
    return true;
}
