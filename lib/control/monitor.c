#include "control/monitor.h"

#include <math.h>

#define SUPPLY_WAIT_POLL_US (5 * MSEC)
#define SUPPLY_POLL_US (100 * MSEC)
/* Half of the least permitted current: no lit lamp draws less, and no dark one more. */
#define LIT_ABOVE_UA (ENVELOPE_MIN_UA / 2.0)

static uint64_t now(const struct monitor *m)
{
    return m->parts.hardware->clock->now_us(m->parts.hardware->clock);
}

void monitor_init(struct monitor *m, struct monitor_parts parts)
{
    *m = (struct monitor){.parts = parts, .sense_at_us = NEVER};
    monitor_forget_readings(m);
}

void monitor_set_config(struct monitor *m, const struct display_config *config)
{
    m->parts.config = config;
}

void monitor_forget_readings(struct monitor *m)
{
    m->measured[SENSOR_TEMPERATURE] = m->measured[SENSOR_CURRENT] = (double)NAN;
}

static bool can_sense(const struct monitor *m)
{
    return m->parts.hardware->lines[LINE_SENSE] && !(m->gone & BIT(LINE_SENSE));
}

void monitor_start(struct monitor *m, uint64_t now_us)
{
    m->gone = 0;
    m->dipped = false;
    m->source_error[SOURCE_FAULT_LINE] = m->source_error[SOURCE_SENSE_LINE] = 0;
    monitor_sense_at(m, now_us);
}

bool monitor_check_devices(struct monitor *m)
{
    const uint32_t gone = hardware_gone(m->parts.hardware);

    if (gone & ~m->gone) {
        m->gone |= gone;
        supervisor_no_device(m->parts.supervisor);
        monitor_sense_at(m, 0);
        /* The line has either fallen to its pull or kept its level. Assume the more harmful. */
        if ((m->gone & BIT(LINE_VDD)) && !can_sense(m))
            sequencer_vdd_unknown(m->parts.sequencer);
    }
    return m->gone == 0;
}

bool monitor_io(struct monitor *m, enum output output, int result)
{
    if (result >= 0)
        return true;
    m->io_error = result;
    m->io_output = output;
    monitor_check_devices(m);
    if (result == INVERTER_MISMATCH)
        supervisor_latch(m->parts.supervisor, FAULT_WRONG_INVERTER);
    return false;
}

void monitor_lamp(struct monitor *m, uint64_t now_us)
{
    const struct sequencer *s = m->parts.sequencer;
    const bool enabled = sequencer_lamp_enabled(s);

    if (enabled != (m->parts.supervisor->phase != LAMP_DARK))
        m->measured[SENSOR_CURRENT] = (double)NAN;
    supervisor_lamp(m->parts.supervisor, enabled, now_us);
    if (enabled || sequencer_lamp_dark(s) ||
        (s->has[OUTPUT_SWITCH] && s->drive[OUTPUT_SWITCH] == DRIVE_OFF))
        trace_record(m->parts.trace, SIGNAL_LAMP, enabled, now_us);
}

void monitor_rail(struct monitor *m, enum output output, uint64_t now_us)
{
    const struct sequencer *s = m->parts.sequencer;
    /* A VDD that is not ours stays up, whatever we make of it. */
    const enum drive drive =
        output == OUTPUT_VDD && !s->has[OUTPUT_VDD] && s->supply ? DRIVE_ON : s->drive[output];

    if (drive != DRIVE_UNKNOWN)
        trace_record(m->parts.trace, output == OUTPUT_VDD ? SIGNAL_VDD : SIGNAL_VIDEO,
                     drive == DRIVE_ON, now_us);
}

void monitor_sense_at(struct monitor *m, uint64_t time_us)
{
    m->sense_at_us = can_sense(m) ? time_us : NEVER;
}

void monitor_line_changed(struct monitor *m, enum line line)
{
    struct gpio *gpio = m->parts.hardware->lines[line];
    /* Taking edges never blocks, but reading the line may, so that waits for a step. */
    const bool fell = gpio->ops->take_edges(gpio);

    if (line == LINE_SENSE) {
        m->dipped |= fell;
        monitor_sense_at(m, 0);
    } else {
        supervisor_fault_line_changed(m->parts.supervisor);
    }
}

void monitor_sense(struct monitor *m)
{
    struct sequencer *s = m->parts.sequencer;
    struct gpio *line = m->parts.hardware->lines[LINE_SENSE];
    const bool dipped = line->ops->take_edges(line) || m->dipped;
    const int value = line->ops->get(line);
    const uint64_t now_us = now(m);

    /* A chip's removal can be what dropped VDD, or what made the read fail. */
    if (value <= 0 || dipped)
        monitor_check_devices(m);
    if (!can_sense(m))
        return;

    m->dipped = false;
    m->source_error[SOURCE_SENSE_LINE] = MIN(value, 0);
    /* Even a dip that is already over has reset the panel. */
    bool lost = dipped && sequencer_sense(s, false, now_us);
    lost |= sequencer_sense(s, value > 0, now_us);
    /* Losing VDD is a fault only if we own it. */
    if (lost && s->has[OUTPUT_VDD])
        supervisor_vdd_lost(m->parts.supervisor, now_us);

    if (sequencer_awaits_supply(s))
        m->sense_at_us = now_us + SUPPLY_WAIT_POLL_US;
    else if ((line->event_fd < 0 || value < 0) && !(s->has[OUTPUT_VDD] && sequencer_is_down(s)))
        m->sense_at_us = now_us + SUPPLY_POLL_US;
    else
        m->sense_at_us = NEVER;
}

/* Another program can light the lamp through such a chip's registers, so it is read while blanked
 * too. */
static bool has_registers(const struct monitor *m)
{
    return m->parts.inverter->settings->kind->has_status;
}

bool monitor_wants_polls(const struct monitor *m, enum target target)
{
    const struct sequencer *s = m->parts.sequencer;

    if (supervisor_awaits_recovery(m->parts.supervisor))
        return true;
    if (sequencer_reachable(s, target) == TARGET_OFF)
        return false;
    return sequencer_lamp_enabled(s) || has_registers(m) ||
           m->parts.hardware->sensors[SENSOR_TEMPERATURE];
}

static bool measure(struct monitor *m, enum sensor_kind kind, double factor)
{
    struct sensor *sensor = m->parts.hardware->sensors[kind];
    double value = (double)NAN;

    if (!sensor)
        return false;
    m->source_error[kind] = sensor->ops->read(sensor, &value);
    m->measured[kind] = m->source_error[kind] < 0 ? (double)NAN : value * factor;
    return m->source_error[kind] >= 0;
}

static void gather_evidence(struct monitor *m, struct evidence *evidence)
{
    struct gpio *fault_line = m->parts.hardware->lines[LINE_FAULT];

    if (measure(m, SENSOR_CURRENT, (double)m->parts.config->settings.current_scale_na / 1000)) {
        const double current_ua = fabs(m->measured[SENSOR_CURRENT]);

        evidence->lit |= current_ua >= LIT_ABOVE_UA;
        evidence->dark |= current_ua < LIT_ABOVE_UA;
        evidence->overcurrent |=
            current_ua > (double)m->parts.config->limits.value[LIMIT_MAX_CURRENT];
    }
    if (fault_line) {
        const int value = fault_line->ops->get(fault_line);

        m->source_error[SOURCE_FAULT_LINE] = MIN(value, 0);
        evidence->dark |= value > 0;
    }
}

/* Compares the inverter with what we left in it, and has the sequencer put it right. */
static void check_readback(struct monitor *m, const struct inverter_reading *reading)
{
    struct sequencer *s = m->parts.sequencer;
    const enum drive lamp_bit = reading->switched_on ? DRIVE_ON : DRIVE_OFF;
    const bool switch_moved = s->has[OUTPUT_SWITCH] && s->drive[OUTPUT_SWITCH] != DRIVE_UNKNOWN &&
                              s->drive[OUTPUT_SWITCH] != lamp_bit;
    const bool code_moved = sequencer_lamp_enabled(s) && !m->parts.inverter->needs_setup &&
                            (reading->code != m->parts.inverter->code || reading->misconfigured);

    if (!switch_moved && !code_moved)
        return;
    m->corrections++;
    inverter_require_setup(m->parts.inverter);
    sequencer_code_stale(s);
    if (!switch_moved)
        return;
    if (lamp_bit == DRIVE_OFF)
        supervisor_inverter_reset(m->parts.supervisor);
    sequencer_switch_moved(s, reading->switched_on, now(m));
    monitor_lamp(m, now(m));
}

bool monitor_restore_pin(struct monitor *m, const struct inverter_reading *reading, uint16_t level)
{
    if (!reading->ignores_pin || sequencer_lamp_enabled(m->parts.sequencer))
        return true;
    inverter_require_setup(m->parts.inverter);
    return monitor_io(m, OUTPUT_CODE, inverter_set_level(m->parts.inverter, level));
}

static bool poll_inverter(struct monitor *m, uint16_t level, struct evidence *evidence)
{
    struct sequencer *s = m->parts.sequencer;
    const bool enabled = sequencer_lamp_enabled(s);
    struct inverter_reading reading;

    /* A reset of a write-only card cannot be seen, so its code is written again at each poll. */
    if (!inverter_can_read(m->parts.inverter->settings)) {
        if (enabled && s->drive[OUTPUT_CODE] == DRIVE_ON)
            sequencer_code_stale(s);
        return true;
    }
    if (!enabled && !(has_registers(m) && s->drive[OUTPUT_VIDEO] == DRIVE_ON))
        return true;
    if (!monitor_io(m, OUTPUT_CODE, inverter_read(m->parts.inverter, &reading)))
        return false;
    *evidence = reading.evidence;
    check_readback(m, &reading);
    return monitor_restore_pin(m, &reading, level);
}

/*
 * The bus has recovered only when a write and a read both work. If one alone were enough, the lamp
 * would be struck, and turned off again when the other failed.
 */
static bool try_recovery(struct monitor *m, uint16_t level)
{
    struct sequencer *s = m->parts.sequencer;
    struct inverter_reading reading;

    /* The sequencer's own retries are trying the bus already. */
    if (s->drive[OUTPUT_SWITCH] == DRIVE_UNKNOWN)
        return false;
    inverter_require_setup(m->parts.inverter);
    if (!monitor_io(m, OUTPUT_CODE, inverter_set_level(m->parts.inverter, level)) ||
        (inverter_can_read(m->parts.inverter->settings) &&
         !monitor_io(m, OUTPUT_CODE, inverter_read(m->parts.inverter, &reading))))
        return false;

    sequencer_code_stale(s);
    for (enum output output = 0; output < OUTPUT_COUNT; output++)
        if (s->drive[output] == DRIVE_UNKNOWN)
            return true;
    supervisor_io_recovered(m->parts.supervisor);
    return true;
}

void monitor_poll(struct monitor *m, uint16_t level)
{
    if (!monitor_check_devices(m))
        return;

    /* Date the readings from before the transfers, so that a slow bus cannot shorten the strike
     * time. */
    const uint64_t started_us = now(m);
    struct evidence evidence = {0};
    const bool ok = m->parts.supervisor->io_allows == TARGET_LIT
                        ? poll_inverter(m, level, &evidence)
                        : try_recovery(m, level);

    gather_evidence(m, &evidence);
    evidence.inverter_silent = !ok;
    evidence.lamp_off = sequencer_lamp_dark(m->parts.sequencer);
    supervisor_evidence(m->parts.supervisor, evidence, started_us, now(m));
    if (measure(m, SENSOR_TEMPERATURE, 1))
        supervisor_temperature(m->parts.supervisor,
                               llround(CLAMP(m->measured[SENSOR_TEMPERATURE], -1e9, 1e9)));
    supervisor_polled(m->parts.supervisor, ok, now(m));
    supervisor_postpone_recovery(m->parts.supervisor, STUCK_BACKOFF * (now(m) - started_us));
}
