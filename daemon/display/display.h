/* A display within the daemon: its controller, its devices, and what has been told of it. */
#pragma once

#include "base/dbus.h"
#include "daemon/dbus/signals.h"
#include "daemon/display/messages.h"
#include "daemon/display/saver.h"
#include "daemon/input/inputs.h"
#include "daemon/service.h"
#include "sim/ports.h"

struct display {
    struct daemon *daemon;
    struct display_config *config;
    struct object_path path;
    struct sim_board *board; /* NULL on real hardware */
    struct hardware hardware;
    struct trace *trace;
    struct controller controller;
    bool running;
    bool awaits_edid;
    sd_event_source *edges[LINE_COUNT];

    struct inputs inputs;
    struct saver saver;
    struct messages messages;
    struct published published;
};

/* Takes the config, even on failure. */
struct display *display_new(struct daemon *daemon, struct display_config *config,
                            struct report *report);
void display_free(struct display *display);

struct ports *display_ports(const struct display *display);
/* Opens whatever of `wiring` is not open yet, and checks the inverter. No output changes. */
int display_open(struct display *display, const struct wiring *wiring, struct report *report);
/*
 * Takes over the outputs. A closed `predecessor`, if any, hands on its level, counters and trace.
 */
void display_start(struct display *display, struct display *predecessor);
/* Takes a config with the same wiring, without a blink. */
void display_reconfigure(struct display *display, struct display_config *config);
/* Lets go of the devices, in whatever state they are. */
void display_close(struct display *display);

/* Whether it has powered down for good, or has failed to. */
bool display_is_leaving(const struct display *display);

void display_override(struct display *display, enum override override, bool active);

/* Every other cause of a brightness change is someone's choice. */
#define CAUSE_AMBIENT "ambient"
/* The way in for every source of brightness. `cause` must be a string constant. */
void display_set_level(struct display *display, uint16_t level, uint32_t fade_ms,
                       const char *cause);
