/*
 * One display, as D-Bus and the inputs see it: requests, and questions about its status.
 *
 * A request only changes the wanted state and wakes the loop. It never blocks, and it is taken
 * whether or not the display's devices are open.
 */
#pragma once

#include "config/display_config.h"
#include "control/state.h"
#include "core/trace.h"

struct display;

/* Ends any dim. `cause` goes to the listeners, and must be a string constant. */
void display_request_level(struct display *display, uint16_t level, uint32_t fade_ms,
                           const char *cause);
/* Only for the user's own on or off, since start = last stores it. All else is an override. */
void display_request_target(struct display *display, enum target target);
void display_override(struct display *display, enum override override, bool active);
/* A ceiling over the user's level, or -1 for none. */
void display_dim(struct display *display, int32_t level, uint32_t fade_ms);
void display_reset_ambient(struct display *display);
void display_clear_fault(struct display *display);
void display_reset_lamp(struct display *display);
/* Injects an event by name. -EOPNOTSUPP on real hardware; -EINVAL, with the names in `known`. */
int display_simulate(struct display *display, const char *event, struct phrase *known);

/* Whether the desktop has the screen on. */
void display_report_screen(struct display *display, bool on);
/* Moves the level along the ambient curve. NAN means that readings have stopped. */
void display_report_light(struct display *display, double lux);
/* Someone has used an input device. */
void display_report_activity(struct display *display);
/* Whether any such device is being watched. */
void display_report_watching(struct display *display, bool watching);
void display_inhibit_idle(struct display *display, bool inhibited);
/* The inputs' lines among the status's warnings. */
void display_report_input_warnings(struct display *display, const char *lines);

/* It is replaced at each EVENT_RECONFIGURED and EVENT_REWIRED. */
const struct display_config *display_config(const struct display *display);
const struct trace *display_trace(const struct display *display);
/* What the user last asked for, whatever overrides it. */
uint16_t display_level(const struct display *display);
enum target display_target(const struct display *display);
/* When a level was last asked for, other than by the light sensor, or 0. */
uint64_t display_level_requested_at(const struct display *display);
enum state display_state(const struct display *display);
enum fault display_fault(const struct display *display);
/* The first override other than a fault, or OVERRIDE_NONE. */
enum override display_first_override(const struct display *display);
/* When it next polls its inverter. An input that reads then shares the wake-up. */
uint64_t display_next_poll(const struct display *display);

enum outcome display_target_outcome(const struct display *display, enum target target);
/* Reached once the level is in the inverter, or need not be because the lamp is off. */
enum outcome display_level_outcome(const struct display *display);

struct explanation {
    char text[900];
};
/* Why a request for `target` has failed, if the display has a fault. */
struct explanation display_explain_fault(const struct display *display, enum target target);
/* Why the inverter or an output cannot be written. */
struct explanation display_explain_write_failure(const struct display *display);
