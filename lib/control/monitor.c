/* The controller's readings: the supply, the sensors, and the inverter's status and read-back. */
#include "control/controller.h"

#include <math.h>

#define SUPPLY_WAIT_POLL_US (5 * MSEC)
#define SUPPLY_POLL_US (100 * MSEC)
/* Half of the least permitted current: no lit lamp draws less, and no dark one more. */
#define LIT_ABOVE_UA (ENVELOPE_MIN_UA / 2.0)

bool monitor_io(struct controller *c, enum output output, int result)
{
    if (result >= 0)
        return true;
    c->io_error = result;
    c->io_output = output;
    if (result == INVERTER_MISMATCH)
        supervisor_latch(&c->supervisor, FAULT_WRONG_INVERTER);
    return false;
}

void monitor_lamp(struct controller *c, uint64_t now_us)
{
    const struct sequencer *s = &c->sequencer;
    const bool enabled = sequencer_lamp_enabled(s);

    if (enabled != (c->supervisor.phase != LAMP_DARK))
        c->measured[SENSOR_CURRENT] = (double)NAN;
    supervisor_lamp(&c->supervisor, enabled, now_us);
    if (enabled || sequencer_lamp_dark(s) ||
        (s->has[OUTPUT_SWITCH] && s->drive[OUTPUT_SWITCH] == DRIVE_OFF))
        trace_record(c->trace, SIGNAL_LAMP, enabled, now_us);
}

void monitor_sense(struct controller *c)
{
    struct sequencer *s = &c->sequencer;
    struct gpio *line = c->hardware->lines[LINE_SENSE];
    const bool dipped = line->ops->take_edges(line) || c->dipped;
    const int value = line->ops->get(line);
    const uint64_t now_us = controller_now(c);

    c->dipped = false;
    c->source_error[SOURCE_SENSE_LINE] = MIN(value, 0);
    /* A dip that is over by now has reset the panel all the same. */
    bool lost = dipped && sequencer_sense(s, false, now_us);
    lost |= sequencer_sense(s, value > 0, now_us);
    /* When something else owns VDD, its going is no fault. */
    if (lost && s->has[OUTPUT_VDD])
        supervisor_vdd_lost(&c->supervisor, now_us);

    if (sequencer_awaits_supply(s))
        c->sense_at_us = now_us + SUPPLY_WAIT_POLL_US;
    else if ((line->event_fd < 0 || value < 0) && !(s->has[OUTPUT_VDD] && sequencer_is_down(s)))
        c->sense_at_us = now_us + SUPPLY_POLL_US;
    else
        c->sense_at_us = NEVER;
}

/* A chip with registers can be made to run behind our back, so it is read while blanked too. */
static bool has_registers(const struct controller *c)
{
    return c->inverter.settings->kind->has_status;
}

bool monitor_wants_polls(const struct controller *c)
{
    const struct sequencer *s = &c->sequencer;

    if (supervisor_awaits_recovery(&c->supervisor))
        return true;
    if (sequencer_reachable(s, controller_decide(c).target) == TARGET_OFF)
        return false;
    return sequencer_lamp_enabled(s) || has_registers(c) ||
           c->hardware->sensors[SENSOR_TEMPERATURE];
}

static bool measure(struct controller *c, enum sensor_kind kind, double factor)
{
    struct sensor *sensor = c->hardware->sensors[kind];
    double value = (double)NAN;

    if (!sensor)
        return false;
    c->source_error[kind] = sensor->ops->read(sensor, &value);
    c->measured[kind] = c->source_error[kind] < 0 ? (double)NAN : value * factor;
    return c->source_error[kind] >= 0;
}

static void gather_evidence(struct controller *c, struct evidence *evidence)
{
    struct gpio *fault_line = c->hardware->lines[LINE_FAULT];

    if (measure(c, SENSOR_CURRENT, (double)c->config->settings.current_scale_na / 1000)) {
        const double current_ua = fabs(c->measured[SENSOR_CURRENT]);

        evidence->lit |= current_ua >= LIT_ABOVE_UA;
        evidence->dark |= current_ua < LIT_ABOVE_UA;
        evidence->overcurrent |= current_ua > (double)c->config->limits.value[LIMIT_MAX_CURRENT];
    }
    if (fault_line) {
        const int value = fault_line->ops->get(fault_line);

        c->source_error[SOURCE_FAULT_LINE] = MIN(value, 0);
        evidence->dark |= value > 0;
    }
}

/* Compares the inverter with what we left in it, and has the sequencer put it right. */
static void check_readback(struct controller *c, const struct inverter_reading *reading)
{
    struct sequencer *s = &c->sequencer;
    const enum drive lamp_bit = reading->switched_on ? DRIVE_ON : DRIVE_OFF;
    const bool switch_moved = s->has[OUTPUT_SWITCH] && s->drive[OUTPUT_SWITCH] != DRIVE_UNKNOWN &&
                              s->drive[OUTPUT_SWITCH] != lamp_bit;
    const bool code_moved = sequencer_lamp_enabled(s) && !c->inverter.needs_setup &&
                            (reading->code != c->inverter.code || reading->misconfigured);

    if (!switch_moved && !code_moved)
        return;
    c->corrections++;
    inverter_require_setup(&c->inverter);
    sequencer_code_stale(s);
    if (!switch_moved)
        return;
    if (lamp_bit == DRIVE_OFF)
        supervisor_inverter_reset(&c->supervisor);
    sequencer_switch_moved(s, reading->switched_on, controller_now(c));
    monitor_lamp(c, controller_now(c));
}

bool monitor_restore_pin(struct controller *c, const struct inverter_reading *reading)
{
    if (!reading->ignores_pin || sequencer_lamp_enabled(&c->sequencer))
        return true;
    inverter_require_setup(&c->inverter);
    return monitor_io(c, OUTPUT_CODE, inverter_set_level(&c->inverter, c->level));
}

static bool poll_inverter(struct controller *c, struct evidence *evidence)
{
    struct sequencer *s = &c->sequencer;
    const bool enabled = sequencer_lamp_enabled(s);
    struct inverter_reading reading;

    /* Nobody can ask a write-only card whether it has reset, so it is told its code again. */
    if (!inverter_can_read(c->inverter.settings)) {
        if (enabled && s->drive[OUTPUT_CODE] == DRIVE_ON)
            sequencer_code_stale(s);
        return true;
    }
    if (!enabled && !(has_registers(c) && s->drive[OUTPUT_VIDEO] == DRIVE_ON))
        return true;
    if (!monitor_io(c, OUTPUT_CODE, inverter_read(&c->inverter, &reading)))
        return false;
    *evidence = reading.evidence;
    check_readback(c, &reading);
    return monitor_restore_pin(c, &reading);
}

/* Recovery takes a write and a read, or a bus that passes only one would strike the lamp anew. */
static bool try_recovery(struct controller *c)
{
    struct sequencer *s = &c->sequencer;
    struct inverter_reading reading;

    /* The sequencer's own retries are trying the bus already. */
    if (s->drive[OUTPUT_SWITCH] == DRIVE_UNKNOWN)
        return false;
    inverter_require_setup(&c->inverter);
    if (!monitor_io(c, OUTPUT_CODE, inverter_set_level(&c->inverter, c->level)) ||
        (inverter_can_read(c->inverter.settings) &&
         !monitor_io(c, OUTPUT_CODE, inverter_read(&c->inverter, &reading))))
        return false;

    sequencer_code_stale(s);
    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        if (s->drive[output] == DRIVE_UNKNOWN)
            return true;
    supervisor_io_recovered(&c->supervisor);
    return true;
}

void monitor_poll(struct controller *c)
{
    /* What we read is no older than this, so the strike time is never cut short by a slow bus. */
    const uint64_t started_us = controller_now(c);
    struct evidence evidence = {0};
    const bool ok =
        c->supervisor.io_allows == TARGET_LIT ? poll_inverter(c, &evidence) : try_recovery(c);

    gather_evidence(c, &evidence);
    /*
     * With the inverter silent, a dark lamp may be only a reset, but too much current is certain.
     */
    if (ok)
        supervisor_evidence(&c->supervisor, evidence, started_us, controller_now(c));
    else if (evidence.overcurrent && !sequencer_lamp_dark(&c->sequencer))
        supervisor_latch(&c->supervisor, FAULT_OVERCURRENT);
    if (measure(c, SENSOR_TEMPERATURE, 1))
        supervisor_temperature(&c->supervisor,
                               llround(CLAMP(c->measured[SENSOR_TEMPERATURE], -1e9, 1e9)));
    supervisor_polled(&c->supervisor, ok, controller_now(c));
    if (c->supervisor.io_allows != TARGET_LIT)
        c->supervisor.poll_at_us += STUCK_BACKOFF * (controller_now(c) - started_us);
}
