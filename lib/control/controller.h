/*
 * Runs one display: carries out the sequencer's steps on the hardware, and tells the supervisor
 * what it sees. It owns no timer and reads only the ports' clock, so tests run it in virtual time.
 *
 * Requests only change the wanted state. The hardware is touched in controller_start() and
 * controller_step() alone, and the scheduler decides when the latter may run.
 */
#pragma once

#include "config/display_config.h"
#include "core/fade.h"
#include "core/trace.h"

enum state {
    STATE_OFF,
    STATE_POWERING_UP,
    STATE_STRIKING,
    STATE_ON,
    STATE_BLANKED,
    STATE_POWERING_DOWN,
    STATE_FAULT,
    STATE_COUNT,
};

/* What a step may do, given the other displays. */
enum allowance {
    ALLOW_URGENT,    /* another display is within T2 or T3 */
    ALLOW_LAMP_OFF,  /* that, and the lamp's pin: the loop has been blocked for too long */
    ALLOW_NO_WINDOW, /* anything but starting T2 or T3 */
    ALLOW_ALL,
};

/* Once its lamp is dark, a stuck bus rests this many times as long as it blocked the loop. */
#define STUCK_BACKOFF 3

enum outcome { OUTCOME_PENDING, OUTCOME_REACHED, OUTCOME_FAILED };

/* The inputs that can fail, beyond the sensors of enum sensor_kind. */
enum { SOURCE_FAULT_LINE = SENSOR_COUNT, SOURCE_SENSE_LINE, SOURCE_COUNT };

struct controller {
    const struct display_config *config;
    const struct hardware *hardware;
    struct trace *trace;

    struct wanted wanted;
    struct fade fade; /* its target is the user's level */
    struct sequencer sequencer;
    struct supervisor supervisor;
    struct inverter inverter;

    uint16_t level; /* after the fade and the temperature ceiling */
    uint16_t code;  /* for that level */
    bool screen_on;
    bool dipped; /* the sense line has fallen since it was last read */
    uint64_t sense_at_us;
    uint64_t due_us; /* when controller_step() next has something to do */

    /* For the caller to show. */
    double measured[SENSOR_COUNT]; /* millidegrees and microamps; NAN if not known */
    int source_error[SOURCE_COUNT];
    uint16_t written_code;   /* the last one that the inverter is known to have taken */
    uint16_t level_at_fault; /* before the faults in supervisor.raised had their effect */
    uint32_t corrections;    /* times that the inverter was found changed, and put right */
    int io_error;            /* the latest failure of an output or of the bus */
    enum output io_output;
};

/* How a display begins. */
struct initial_state {
    enum target request;
    int32_t level; /* -1 if none is stored: then a lit panel keeps its own */
    enum fault latched;
    struct lamp_counters counters;
};

/* Reads alone. Refuses an inverter that is clearly not the configured one. */
int controller_check(const struct display_config *config, const struct hardware *hardware,
                     struct report *report);
/* Takes over the outputs as they are. The arguments, but for `initial`, must outlive it. */
void controller_start(struct controller *controller, const struct display_config *config,
                      const struct hardware *hardware, struct trace *trace,
                      const struct initial_state *initial);
/* The new config must have the same wiring. */
void controller_reconfigure(struct controller *controller, const struct display_config *config);

void controller_request(struct controller *controller, enum target target);
void controller_override(struct controller *controller, enum override override, bool active);
void controller_set_screen(struct controller *controller, bool on);
void controller_set_level(struct controller *controller, uint16_t level, uint32_t fade_ms);
void controller_clear_fault(struct controller *controller);
void controller_reset_counters(struct controller *controller);
void controller_latch(struct controller *controller, enum fault fault);
/* An input line has edges waiting. */
void controller_line_changed(struct controller *controller, enum line line);

/* Does one thing. Returns false if there is nothing that it may do now. */
bool controller_step(struct controller *controller, enum allowance allowance);

/* status.c: questions, which change nothing. */
uint64_t controller_now(const struct controller *controller);
struct decision controller_decide(const struct controller *controller);
enum state controller_state(const struct controller *controller);
const char *state_name(enum state state);
/* Up to this moment, which may be between two polls. */
struct lamp_counters controller_counters(const struct controller *controller);
enum outcome controller_outcome(const struct controller *controller, enum target requested);
/* Whether the level is in the inverter, or need not be because the lamp is off. */
bool controller_level_settled(const struct controller *controller);

/* monitor.c: the controller's own readings. */
void monitor_sense(struct controller *controller);
bool monitor_wants_polls(const struct controller *controller);
void monitor_poll(struct controller *controller);
/* Makes a dark lamp's inverter obey its pin again, if the reading says that it does not. */
bool monitor_restore_pin(struct controller *controller, const struct inverter_reading *reading);
/* Takes note of a failed transfer. Returns whether `result` was a success. */
bool monitor_io(struct controller *controller, enum output output, int result);
/* Tells the supervisor and the trace whether the lamp is enabled. */
void monitor_lamp(struct controller *controller, uint64_t now_us);
