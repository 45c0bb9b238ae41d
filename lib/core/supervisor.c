#include "core/supervisor.h"

#include "core/curve.h"

#define STRIKE_POLL_US (100 * MSEC)

static void enter(struct supervisor *s, enum lamp_phase phase, uint64_t now_us)
{
    supervisor_tick(s, now_us);
    s->phase = phase;
    s->phase_since_us = now_us;
    if (phase == LAMP_ALIGHT)
        recovery_end(&s->recovery);
}

void supervisor_init(struct supervisor *s, const struct supervision *rules, enum fault latched,
                     struct lamp_counters counters)
{
    *s = (struct supervisor){
        .rules = rules,
        .recovery = {.latched = latched, .asked = ATTEMPTS},
        .io_allows = TARGET_LIT,
        .counters = counters,
    };
    thermal_init(&s->thermal);
}

void supervisor_set_rules(struct supervisor *s, const struct supervision *rules)
{
    s->rules = rules;
    supervisor_poll_now(s);
}

void supervisor_inherit(struct supervisor *s, const struct supervisor *old, uint64_t now_us)
{
    recovery_resume(&s->recovery, old->recovery.full_at_us, now_us);
    if (old->recovery.asked)
        recovery_ask(&s->recovery);
}

void supervisor_start(struct supervisor *s, bool lit, uint64_t now_us)
{
    s->no_device = false;
    supervisor_io_recovered(s);
    s->poll = (struct retry){0};
    enter(s, lit ? LAMP_ALIGHT : LAMP_DARK, now_us);
}

static uint64_t next_poll(const struct supervisor *s, uint64_t now_us)
{
    const uint64_t verdict_us = s->phase_since_us + (uint64_t)s->rules->strike_us;

    if (s->phase != LAMP_STRIKING)
        return now_us + (uint64_t)s->rules->poll_us;
    return MIN(now_us + STRIKE_POLL_US, MAX(verdict_us, now_us + RETRY_SOON_US));
}

void supervisor_lamp(struct supervisor *s, bool enabled, uint64_t now_us)
{
    if (enabled == (s->phase != LAMP_DARK))
        return;
    if (!enabled) {
        enter(s, LAMP_DARK, now_us);
        return;
    }
    s->counters.strikes++;
    recovery_request_met(&s->recovery);
    enter(s, s->rules->watches_lamp ? LAMP_STRIKING : LAMP_ALIGHT, now_us);
    s->poll.at_us = next_poll(s, now_us);
}

void supervisor_evidence(struct supervisor *s, struct evidence evidence, uint64_t seen_us,
                         uint64_t now_us)
{
    const uint64_t age_us = seen_us - MIN(s->phase_since_us, seen_us);

    /* Unverified, a dark lamp proves nothing: the inverter may only have reset. */
    if (evidence.unverified || s->phase == LAMP_DARK)
        return;
    if (evidence.overcurrent) {
        recovery_report(&s->recovery, FAULT_OVERCURRENT, now_us);
    } else if (s->phase == LAMP_STRIKING) {
        const bool time_is_up = age_us >= (uint64_t)s->rules->strike_us;

        if (!evidence.dark && !evidence.incomplete && (evidence.lit || time_is_up)) {
            enter(s, LAMP_ALIGHT, now_us);
        } else if (evidence.dark && time_is_up) {
            s->counters.failed_strikes++;
            recovery_report(&s->recovery, FAULT_STRIKE_FAILURE, now_us);
        }
    } else if (evidence.dark) {
        recovery_report(&s->recovery, FAULT_LAMP_OUT, now_us);
    } else if (age_us >= REFILL_US) {
        recovery_lamp_proven(&s->recovery);
    }
}

void supervisor_temperature(struct supervisor *s, int64_t millidegrees, uint64_t now_us)
{
    const bool was_outside = s->thermal.out_of_range;

    thermal_report(&s->thermal, s->rules->temperature_mc, millidegrees, now_us);
    if (s->thermal.out_of_range && !was_outside)
        recovery_report(&s->recovery, FAULT_TEMPERATURE, now_us);
}

void supervisor_polled(struct supervisor *s, enum target allows, uint64_t now_us)
{
    s->io_retry_asked = false;
    if (allows == TARGET_LIT || s->io_allows != TARGET_LIT) {
        s->poll = (struct retry){.at_us = next_poll(s, now_us)};
        return;
    }
    retry_failed(&s->poll, RETRY_TRANSFER, now_us);
    if (retry_is_spent(&s->poll))
        supervisor_io_failed(s, allows, now_us);
}

void supervisor_postpone_recovery(struct supervisor *s, uint64_t by_us)
{
    if (s->io_allows != TARGET_LIT)
        s->poll.at_us += by_us;
}

void supervisor_poll_now(struct supervisor *s)
{
    if (s->io_allows == TARGET_LIT && s->poll.failures == 0)
        s->poll.at_us = 0;
}

void supervisor_vdd_lost(struct supervisor *s, uint64_t now_us)
{
    if (!s->no_device)
        recovery_report(&s->recovery, FAULT_VDD_LOST, now_us);
}

void supervisor_io_failed(struct supervisor *s, enum target allows, uint64_t now_us)
{
    if (s->no_device)
        return;
    if (s->io_allows == TARGET_LIT) {
        recovery_report(&s->recovery, FAULT_BUS_ERROR, now_us);
        s->poll.at_us = now_us + RETRY_PAUSE_US;
    }
    s->io_allows = MIN(s->io_allows, allows);
}

void supervisor_io_recovered(struct supervisor *s)
{
    s->io_allows = TARGET_LIT;
    s->io_retry_asked = false;
}

void supervisor_no_device(struct supervisor *s)
{
    s->no_device = true;
    recovery_set_cause(&s->recovery, FAULT_NO_DEVICE);
}

void supervisor_no_edid(struct supervisor *s, bool missing)
{
    if (missing && !s->no_edid)
        s->recovery.raised |= BIT(FAULT_UNKNOWN_PANEL);
    s->no_edid = missing;
}

void supervisor_tick(struct supervisor *s, uint64_t now_us)
{
    if (s->phase == LAMP_ALIGHT)
        s->counters.alight_us += now_us - s->counted_to_us;
    s->counted_to_us = now_us;
    recovery_tick(&s->recovery, now_us);
}

void supervisor_ask(struct supervisor *s, uint64_t earliest_us)
{
    recovery_ask(&s->recovery);
    if (s->io_allows == TARGET_LIT || !supervisor_awaits_recovery(s))
        return;
    s->io_retry_asked = true;
    s->poll.at_us = MIN(s->poll.at_us, earliest_us);
}

void supervisor_clear(struct supervisor *s)
{
    recovery_clear(&s->recovery);
    /*
     * Forget the last temperature. A working sensor is read again before power-up; a dead one would
     * hold the fault until THERMAL_TIMEOUT_US has passed.
     */
    if (s->thermal.out_of_range || s->thermal.ceiling < LEVEL_MAX)
        thermal_init(&s->thermal);
}

void supervisor_set_counters(struct supervisor *s, struct lamp_counters counters, uint64_t now_us)
{
    supervisor_tick(s, now_us);
    s->counters = counters;
}

static bool too_hot_or_cold(const struct supervisor *s)
{
    return s->thermal.out_of_range && !s->rules->temperature_warns_only;
}

uint16_t supervisor_ceiling(const struct supervisor *s)
{
    return s->rules->temperature_warns_only ? LEVEL_MAX : s->thermal.ceiling;
}

static bool budget_holds(const struct supervisor *s)
{
    return s->phase == LAMP_DARK && recovery_strike_at(&s->recovery) != 0;
}

bool supervisor_only_budget_holds(const struct supervisor *s)
{
    return budget_holds(s) && s->recovery.latched == FAULT_NONE && !s->no_device && !s->no_edid &&
           !supervisor_awaits_recovery(s);
}

enum fault supervisor_fault(const struct supervisor *s)
{
    if (s->recovery.latched != FAULT_NONE)
        return s->recovery.latched;
    if (s->no_device)
        return FAULT_NO_DEVICE;
    if (s->io_allows != TARGET_LIT)
        return FAULT_BUS_ERROR;
    if (too_hot_or_cold(s))
        return FAULT_TEMPERATURE;
    if (s->no_edid)
        return FAULT_UNKNOWN_PANEL;
    if (budget_holds(s))
        return s->recovery.cause ?: FAULT_STRIKE_LIMIT;
    return s->recovery.retrying;
}

enum target supervisor_allows(const struct supervisor *s)
{
    const enum target allows = MIN(s->io_allows, recovery_allows(&s->recovery));

    if (s->no_device || too_hot_or_cold(s))
        return TARGET_OFF;
    return MIN(allows, s->no_edid || budget_holds(s) ? TARGET_BLANK : TARGET_LIT);
}

bool supervisor_has_failed(const struct supervisor *s)
{
    return s->recovery.latched != FAULT_NONE || s->no_device || s->no_edid || too_hot_or_cold(s) ||
           (s->io_allows != TARGET_LIT && !s->io_retry_asked) || budget_holds(s) ||
           retry_is_spent(&s->recovery.supply);
}

bool supervisor_awaits_recovery(const struct supervisor *s)
{
    return s->recovery.latched == FAULT_NONE && !s->no_device &&
           (s->io_allows != TARGET_LIT || too_hot_or_cold(s));
}
