/*
 * One display's control: the wanted state, the sequencer, the supervisor, the monitor and the
 * inverter. Each of these parts changes only its own state. The controller owns no timer and reads
 * only the ports' clock, so tests run it in virtual time.
 *
 * Requests only change the wanted state, and are taken even while the devices are not open. Outputs
 * are written in controller_start() and controller_step() alone.
 */
#pragma once

#include "control/sensors.h"
#include "control/state.h"
#include "core/dim.h"

struct controller {
    const struct display_config *config;
    const struct hardware *hardware;
    struct trace *trace;

    struct wanted wanted;
    struct fade fade; /* its target is the user's level */
    struct dim dim;
    struct idle idle;
    struct sequencer sequencer;
    struct supervisor supervisor;
    struct monitor monitor;
    struct inverter inverter;

    bool started; /* the outputs have been taken over */
    bool held_for_edid;
    bool woke_unasked;   /* idleness ended with no input, so the strike budget applies */
    bool has_level;      /* false while the level is only the config's default */
    uint16_t level;      /* after the fade, any dim and the temperature ceiling */
    uint32_t code;       /* for that level */
    uint32_t floor_step; /* the inverter's, when that code was worked out */
    uint64_t rested_us;  /* a request does not hurry the next try of a stuck bus before then */
    uint64_t due_us;     /* when controller_step() next has something to do */

    /* The level just before the faults that controller_take_faults() will return. */
    uint16_t level_at_fault;
};

struct initial_state {
    enum target request;
    int32_t level; /* -1 if none is stored: then a lit panel keeps its own */
    enum fault latched;
    struct lamp_counters counters;
};

/*
 * Touches no device, so `hardware` needs only its clock so far. The arguments, but for `initial`,
 * must outlive the controller, which must not be moved.
 */
void controller_init(struct controller *controller, const struct display_config *config,
                     const struct hardware *hardware, struct trace *trace,
                     const struct initial_state *initial);
/* These two need every device open. The first only reads, and refuses the wrong inverter chip. */
int controller_check(struct controller *controller, struct report *report);
/* Takes over the outputs as they are, and ends the fault no-device. */
void controller_start(struct controller *controller);
/*
 * Looks for devices that have gone, as each poll and each failed transfer also does. The display
 * then powers down with what is left. The caller closes those in `monitor.gone`, and when it has
 * opened them again, calls controller_start() again.
 */
void controller_check_devices(struct controller *controller);
/* The caller could not open the devices. */
void controller_no_device(struct controller *controller);
/* For these two, the new config must have the same wiring. The first changes nothing. */
int controller_check_config(const struct controller *controller,
                            const struct display_config *config, struct report *report);
void controller_reconfigure(struct controller *controller, const struct display_config *config);
/*
 * For a config with other wiring, which needs controller_start() again. The wanted state, the
 * level, the counters and a latched fault carry over, unless the old config caused that fault.
 */
void controller_rewire(struct controller *controller, const struct display_config *config);

void controller_request(struct controller *controller, enum target target);
void controller_override(struct controller *controller, enum override override, bool active);
void controller_set_screen(struct controller *controller, bool on);
/* Keeps the lamp off until the EDID has been read again, as for a panel that is not identified. */
void controller_hold_for_edid(struct controller *controller, bool held);
/* Whether that EDID cannot be read, which is a fault for as long as it lasts. */
void controller_no_edid(struct controller *controller, bool missing);
void controller_set_level(struct controller *controller, uint16_t level, uint32_t fade_ms);
/* Puts a ceiling over the level, or with -1 lifts it. */
void controller_dim(struct controller *controller, int32_t level, uint32_t fade_ms);
/* Someone is there. A request for a target, and the end of an override, count as that too. */
void controller_note_activity(struct controller *controller);
void controller_watch_idle(struct controller *controller, bool watched);
void controller_inhibit_idle(struct controller *controller, bool inhibited);
void controller_clear_fault(struct controller *controller);
void controller_set_counters(struct controller *controller, struct lamp_counters counters);
/* Takes over the strike budget of a daemon that has crashed. */
void controller_resume_budget(struct controller *controller, uint64_t full_at_us);
void controller_latch(struct controller *controller, enum fault fault);
/* Returns a bit for each fault that has occurred since the last call. */
uint32_t controller_take_faults(struct controller *controller);
/* An input line has edges waiting. */
void controller_line_changed(struct controller *controller, enum line line);

/*
 * Sensors are read by the caller, as sensors.h says. It asks here after each scheduler_run(),
 * unless a display is within T2 or T3.
 */
bool controller_take_sensor_request(struct controller *controller, enum sensor_kind kind);
void controller_deliver_sample(struct controller *controller, enum sensor_kind kind,
                               struct sample sample);

/* For the scheduler: another display's line has moved or failed, and may share a chip with ours. */
void controller_doubt_lines(struct controller *controller);
/* For step.c: works out the code for now, and tells the sequencer if the inverter holds another. */
void controller_follow_level(struct controller *controller, uint64_t now_us);
/* For step.c: dims or blanks for idleness, or ends that. Returns when to call it again. */
uint64_t controller_follow_idle(struct controller *controller, uint64_t now_us);
enum idle_stage controller_idle_stage(const struct controller *controller, uint64_t now_us);
uint64_t controller_now(const struct controller *controller);
/* Whether the request and the overrides, apart from any fault, are for a lit lamp. */
bool controller_wants_lamp(const struct controller *controller);
/* With neither a VDD line nor a sense line, VDD is taken to follow the DRM connector. */
bool controller_screen_stands_for_vdd(const struct controller *controller);

/* status.c: questions, which change nothing. */
bool controller_awaits_edid(const struct controller *controller);
/*
 * Whether nothing is written for now: the devices are not open, or the wiring is dim-only and a
 * fault that would turn another lamp off stands in the way of its code.
 */
bool controller_is_paused(const struct controller *controller);
struct decision controller_decide(const struct controller *controller);
/* The target that would leave the outputs as they are. */
enum target controller_present_target(const struct controller *controller);
enum state controller_state(const struct controller *controller);
/* Up to this moment, which may be between two polls. */
struct lamp_counters controller_counters(const struct controller *controller);
enum outcome controller_outcome(const struct controller *controller, enum target requested);
/* Whether all that this wiring can turn off is off. */
bool controller_is_down(const struct controller *controller);
/*
 * Whether a power-down that has ended leaves nothing that this wiring could still turn off: all is
 * off, or a device is missing, or the lamp's only switch is in a chip that has never answered.
 */
bool controller_may_release(const struct controller *controller);
/* Whether the level is in the inverter, or need not be because the lamp is off. */
bool controller_level_settled(const struct controller *controller);
