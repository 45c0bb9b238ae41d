/*
 * Watches the lamp, the supply, the bus and the temperature, and says which target it allows.
 *
 * It never touches an output. A fault overrides the user's request, so the sequencer powers down in
 * the same order as for "off". When to try again, and when to stop, is in recovery.h.
 */
#pragma once

#include "core/recovery.h"
#include "core/thermal.h"

struct supervision {
    int64_t strike_us;
    int64_t poll_us;
    struct range temperature_mc; /* millidegrees Celsius */
    bool temperature_warns_only;
    bool watches_lamp; /* whether anything on the board can tell a dark lamp from a lit one */
};

/* What one poll shows of the lamp. A source that is absent or has failed sets nothing. */
struct evidence {
    bool lit;  /* proof of current, which ends the strike early */
    bool dark; /* takes precedence over `lit` */
    bool overcurrent;
    bool incomplete; /* a sensor has yet to say whether the lamp has struck */
    bool unverified; /* the inverter or a line did not answer, or was not as we left it */
};

enum lamp_phase { LAMP_DARK, LAMP_STRIKING, LAMP_ALIGHT };

struct lamp_counters {
    uint64_t alight_us;
    uint64_t strikes;
    uint64_t failed_strikes;
};

struct supervisor {
    const struct supervision *rules;
    struct recovery recovery;
    struct thermal thermal;
    enum lamp_phase phase;
    uint64_t phase_since_us;

    enum target io_allows;
    bool io_retry_asked; /* a request waits for the next try of what has failed */
    bool no_device;      /* until the next supervisor_start() */
    bool no_edid;
    struct retry poll; /* `at_us` is when the next one is due, after a success too */

    struct lamp_counters counters;
    uint64_t counted_to_us;
};

/* The first strike counts as asked for. */
void supervisor_init(struct supervisor *supervisor, const struct supervision *rules,
                     enum fault latched, struct lamp_counters counters);
/* For a reload. The rules must outlive the supervisor. */
void supervisor_set_rules(struct supervisor *supervisor, const struct supervision *rules);
/* For other wiring on the same lamp: takes over the strike budget. */
void supervisor_inherit(struct supervisor *supervisor, const struct supervisor *old,
                        uint64_t now_us);
/*
 * The outputs have been taken over, with every device open. A lamp that is found lit does not count
 * as a strike.
 */
void supervisor_start(struct supervisor *supervisor, bool lit, uint64_t now_us);

/* Reports. */
void supervisor_lamp(struct supervisor *supervisor, bool enabled, uint64_t now_us);
void supervisor_evidence(struct supervisor *supervisor, struct evidence evidence, uint64_t seen_us,
                         uint64_t now_us);
void supervisor_temperature(struct supervisor *supervisor, int64_t millidegrees, uint64_t now_us);
/* Ends a poll and plans the next. If polls keep failing, go no higher than `allows`. */
void supervisor_polled(struct supervisor *supervisor, enum target allows, uint64_t now_us);
/* Puts off the next poll, if polls are only trying a bus that has failed. */
void supervisor_postpone_recovery(struct supervisor *supervisor, uint64_t by_us);
/* An input has changed, so the next poll is due at once, unless the bus is being rested. */
void supervisor_poll_now(struct supervisor *supervisor);
void supervisor_vdd_lost(struct supervisor *supervisor, uint64_t now_us);
/* Transfers keep failing. Until they work again, go no higher than `allows`. */
void supervisor_io_failed(struct supervisor *supervisor, enum target allows, uint64_t now_us);
void supervisor_io_recovered(struct supervisor *supervisor);
/* A device is missing. This fault is never among `raised`: the caller knows which device it is. */
void supervisor_no_device(struct supervisor *supervisor);
/* Whether the EDID that the lamp waits for cannot be read. */
void supervisor_no_edid(struct supervisor *supervisor, bool missing);
/* Lets time pass: ends the pauses, and brings the counters up to date. */
void supervisor_tick(struct supervisor *supervisor, uint64_t now_us);

/* The lamp has been asked for. What has failed is tried again, though not before `earliest_us`. */
void supervisor_ask(struct supervisor *supervisor, uint64_t earliest_us);
/* The user's clear-fault: unlatches, and forgets the lamp's attempts and the last temperature. */
void supervisor_clear(struct supervisor *supervisor);
void supervisor_set_counters(struct supervisor *supervisor, struct lamp_counters counters,
                             uint64_t now_us);

/* Questions, which change nothing. */
enum fault supervisor_fault(const struct supervisor *supervisor);
enum target supervisor_allows(const struct supervisor *supervisor);
/* The highest level that the temperature allows. */
uint16_t supervisor_ceiling(const struct supervisor *supervisor);
/* Whether the strike budget is all that keeps the lamp dark. */
bool supervisor_only_budget_holds(const struct supervisor *supervisor);
/* Whether a request for the lamp has failed: there is a fault, and no quick attempt is left. */
bool supervisor_has_failed(const struct supervisor *supervisor);
/* Whether it needs polls even with the display off, to see a fault end. */
bool supervisor_awaits_recovery(const struct supervisor *supervisor);
