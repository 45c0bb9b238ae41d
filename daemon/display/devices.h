/* A display's devices: opening them, watching their input lines, losing and reopening them. */
#pragma once

#include "base/lookup.h"
#include "daemon/display/context.h"
#include "sim/board.h"

/* How often a device that is missing or busy is looked for. */
#define DEVICE_RETRY_US SECOND

enum devices_stage {
    DEVICES_CLOSED, /* some have yet to be found */
    DEVICES_FOUND,  /* all are there, but the lines are not claimed yet */
    DEVICES_OPEN,
};

struct devices {
    struct loop *loop;
    struct controller *controller; /* which is told of edges */
    struct sim_board *board;       /* NULL on real hardware */
    struct hardware hardware;
    sd_event_source *edges[LINE_COUNT];
    enum devices_stage stage;
    uint64_t retry_at_us; /* when to look for them again, while they are closed; 0 for at once */
    uint64_t claim_at_us; /* no more lines are claimed before then */
    char *problems;       /* a line for each that is missing, with its remedy; or NULL */
    uint32_t problem_changes;
    /* Why a sensor's name matched no device, or several, when it was last read; or "". */
    char sensor_problems[SENSOR_COUNT][LOOKUP_PROBLEM_SIZE];
};

/* Opens nothing. Call devices_deinit() even after a failure. */
int devices_init(struct devices *devices, const struct display_context *context,
                 const struct display_config *config, struct controller *controller,
                 struct report *report);
/* Releases the devices, in whatever state they are. */
void devices_deinit(struct devices *devices);
struct ports *devices_ports(const struct devices *devices);

/* The two stages in hardware.h. The second may have to wait, and then leaves them DEVICES_FOUND. */
int devices_find(struct devices *devices, const struct wiring *wiring, struct report *report);
int devices_claim(struct devices *devices, const struct display_config *config,
                  struct report *report);
/* Logs the label of each chip in use. This may block. */
void devices_log(const struct devices *devices, const struct display_config *config);
/* An attempt to open them has failed, for the reasons in `report`. Plans the next one. */
void devices_failed(struct devices *devices, const struct report *report);
/* Something may have changed: looks for devices that have gone, and tries missing ones at once. */
void devices_recheck(struct devices *devices);
/* Closes those that the controller has found gone. */
void devices_update(struct devices *devices);

/*
 * Closes the devices, except the lines that the new wiring also has: those stay driven. A
 * simulation swaps boards with `other`, unless that is NULL.
 */
void devices_rewire(struct devices *devices, const struct wiring *old_wiring,
                    const struct wiring *new_wiring, struct devices *other);
