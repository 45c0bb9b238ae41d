#include "control/poll.h"

#include "control/outputs.h"
#include "control/sensors.h"
#include "control/supply.h"

/* Another program can light the lamp through these, so they are read while it is blanked too. */
static bool has_registers(const struct monitor *m)
{
    return m->parts.inverter->settings->kind->has_status;
}

/* With no enable pin, a reset can light the lamp of such a card, so it is read while off too. */
static bool can_light_itself(const struct monitor *m)
{
    const struct inverter *inverter = m->parts.inverter;

    return !m->parts.sequencer->has[OUTPUT_PIN] && inverter->identified &&
           (inverter->settings->off.given || inverter->settings->kind->lights_at_reset);
}

bool poll_is_wanted(const struct monitor *m, enum target target)
{
    const struct sequencer *s = m->parts.sequencer;
    const bool powered = sequencer_reachable(s, target) != TARGET_OFF;

    if (m->parts.supervisor->no_device)
        return can_light_itself(m) && s->drive[OUTPUT_SWITCH] == DRIVE_OFF;
    /* Lines that have failed can be tried only once the power-down has ended. */
    if (m->parts.supervisor->io_allows == TARGET_OFF && !sequencer_is_down(s) &&
        !sequencer_is_stuck(s))
        return false;
    if (supervisor_awaits_recovery(m->parts.supervisor) || outputs_want_polls(m, powered) ||
        can_light_itself(m))
        return true;
    return powered &&
           (sequencer_lamp_enabled(s) || has_registers(m) || sensors_has(m, SENSOR_TEMPERATURE));
}

static void read_fault_line(struct monitor *m, struct evidence *evidence)
{
    if (!monitor_has_line(m, LINE_FAULT))
        return;

    const int value = line_read(m->parts.hardware->lines[LINE_FAULT], 0);
    m->source_error[SOURCE_FAULT_LINE] = MIN(value, 0);
    evidence->dark |= value > 0;
}

/* Returns whether the inverter is as we left it. If not, the sequencer puts it right. */
static bool check_readback(struct monitor *m, const struct inverter_reading *reading)
{
    struct sequencer *s = m->parts.sequencer;
    const enum drive lamp_bit = reading->switched_on ? DRIVE_ON : DRIVE_OFF;
    const bool switch_moved = s->has[OUTPUT_SWITCH] && s->drive[OUTPUT_SWITCH] != DRIVE_UNKNOWN &&
                              s->drive[OUTPUT_SWITCH] != lamp_bit;
    const bool code_moved =
        sequencer_lamp_enabled(s) && !m->parts.inverter->needs_setup &&
        (reading->code != m->parts.inverter->sent_code || reading->misconfigured);

    if (!switch_moved && !code_moved)
        return true;
    m->correcting = switch_moved && lamp_bit == DRIVE_ON ? OUTPUT_SWITCH : OUTPUT_CODE;
    monitor_expect_code(m);
    inverter_require_setup(m->parts.inverter);
    sequencer_code_stale(s);
    if (code_moved)
        trace_record(m->parts.trace, SIGNAL_CODE, reading->code, monitor_now(m));
    if (switch_moved && reading->switched_on)
        monitor_switch_moved(m, DRIVE_UNKNOWN);
    else if (switch_moved)
        monitor_inverter_reset(m, DRIVE_OFF);
    return false;
}

static bool set_up_inverter(struct monitor *m, uint16_t level)
{
    inverter_require_setup(m->parts.inverter);
    return monitor_io(m, LINE_COUNT, monitor_write_level(m, level));
}

bool poll_restore_pin(struct monitor *m, const struct inverter_reading *reading, uint16_t level)
{
    return !reading->ignores_pin || sequencer_lamp_enabled(m->parts.sequencer) ||
           set_up_inverter(m, level);
}

void poll_refresh_with_strike(struct monitor *m)
{
    struct sequencer *s = m->parts.sequencer;

    if (inverter_refresh(m->parts.inverter, sequencer_lamp_enabled(s)) == REFRESH_MAY_STRIKE &&
        s->drive[OUTPUT_CODE] == DRIVE_ON) {
        inverter_require_setup(m->parts.inverter);
        sequencer_code_stale(s);
    }
}

/* Has the code written again, if the card needs that. Returns false if a write fails. */
static bool refresh_code(struct monitor *m, uint16_t level, bool enabled)
{
    struct sequencer *s = m->parts.sequencer;

    /* A write that may be a strike comes no more often than the budget would allow one. */
    if (monitor_now(m) >=
        MAX(m->written_us, m->parts.supervisor->recovery.full_at_us) + BUDGET_PERIOD_US)
        poll_refresh_with_strike(m);
    if (inverter_refresh(m->parts.inverter, enabled) != REFRESH_EACH_POLL)
        return true;
    if (!enabled)
        return s->drive[OUTPUT_SWITCH] != DRIVE_OFF || set_up_inverter(m, level);
    if (s->drive[OUTPUT_CODE] == DRIVE_ON)
        sequencer_code_stale(s);
    return true;
}

static bool poll_inverter(struct monitor *m, uint16_t level, struct evidence *evidence)
{
    const struct sequencer *s = m->parts.sequencer;
    const bool enabled = sequencer_lamp_enabled(s);
    const struct inverter_reading expected = {.code = m->parts.inverter->sent_code,
                                              .switched_on = s->drive[OUTPUT_SWITCH] == DRIVE_ON};
    struct inverter_reading reading;
    const bool watches =
        enabled || can_light_itself(m) || (has_registers(m) && s->drive[OUTPUT_VIDEO] == DRIVE_ON);

    if (watches && inverter_can_read(m->parts.inverter->settings)) {
        if (!monitor_io(m, LINE_COUNT, inverter_read(m->parts.inverter, &expected, &reading)))
            return false;
        *evidence = reading.evidence;
        evidence->unverified = !check_readback(m, &reading);
        if (!poll_restore_pin(m, &reading, level))
            return false;
    }
    return refresh_code(m, level, enabled);
}

/* Returns what the display may do if polls keep ending like this one. */
static enum target check_all(struct monitor *m, uint16_t level, struct evidence *evidence)
{
    if (outputs_check(m) < 0)
        return TARGET_OFF;
    return poll_inverter(m, level, evidence) ? TARGET_LIT : TARGET_BLANK;
}

static bool lines_work(struct monitor *m)
{
    const bool had_failed = m->parts.supervisor->io_allows == TARGET_OFF;

    if (outputs_check(m) < 0 || (supply_in_doubt(m) && !supply_sense(m)))
        return false;
    return !had_failed || (sequencer_is_down(m->parts.sequencer) && outputs_drive_off(m) >= 0);
}

/*
 * A fault has ended only when both writes and reads work. If one alone were enough, the lamp would
 * be struck, and turned off again when the other failed.
 */
static bool try_recovery(struct monitor *m, uint16_t level)
{
    struct sequencer *s = m->parts.sequencer;

    /* The sequencer's own retries are trying the bus already. */
    if (s->drive[OUTPUT_SWITCH] == DRIVE_UNKNOWN)
        return false;

    const bool lines_ok = lines_work(m);
    /* Setting it up also puts out a lamp that has lit itself, whatever the lines are doing. */
    if ((!lines_ok && !can_light_itself(m)) || !set_up_inverter(m, level) || !lines_ok)
        return false;

    sequencer_code_stale(s);
    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        if (s->drive[output] == DRIVE_UNKNOWN)
            return true;
    supervisor_io_recovered(m->parts.supervisor);
    return true;
}

void poll_run(struct monitor *m, uint16_t level)
{
    struct supervisor *supervisor = m->parts.supervisor;
    /* Date the readings from before the transfers, or a slow bus would shorten the strike time. */
    const uint64_t started_us = monitor_now(m);
    struct evidence evidence = {0};

    /* With a device missing, all that is left to do is to keep the lamp from lighting itself. */
    if (!monitor_check_devices(m) || supervisor->no_device) {
        if (poll_is_wanted(m, TARGET_OFF))
            poll_inverter(m, level, &evidence);
        supervisor_polled(supervisor, TARGET_LIT,
                          monitor_now(m) + STUCK_BACKOFF * (monitor_now(m) - started_us));
        return;
    }

    const enum target allows = supervisor->io_allows == TARGET_LIT ? check_all(m, level, &evidence)
                               : try_recovery(m, level)            ? TARGET_LIT
                                                                   : supervisor->io_allows;

    if (allows != TARGET_OFF)
        read_fault_line(m, &evidence);
    sensors_judge_current(m, &evidence, started_us);
    evidence.unverified |= allows != TARGET_LIT;
    supervisor_evidence(supervisor, evidence, started_us, monitor_now(m));
    sensors_request(m);
    supervisor_polled(supervisor, allows, monitor_now(m));
    supervisor_postpone_recovery(supervisor, STUCK_BACKOFF * (monitor_now(m) - started_us));
}
