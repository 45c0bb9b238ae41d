/* Calls whose reply waits for the hardware, or for a reload. */
#pragma once

#include "daemon/display/display.h"

#include <sys/queue.h>
#include <systemd/sd-bus.h>

enum wait_for { WAIT_LEVEL, WAIT_TARGET, WAIT_NEXT_RELOAD, WAIT_THIS_RELOAD };

struct reply {
    TAILQ_ENTRY(reply) link;
    sd_bus_message *call;
    struct display *display;
    enum wait_for what;
    enum target target;
    uint16_t level;
};

struct replies {
    TAILQ_HEAD(, reply) waiting;
    size_t count;
};

void replies_init(struct replies *replies);
/* Keeps a copy of `reply`. Call it before acting, since it refuses a caller with too many. */
int replies_add(struct replies *replies, struct reply reply, sd_bus_error *error);
/* Fails the calls that wait for a target other than this one. */
void replies_override(struct replies *replies, const struct display *display, enum target target);
/* Replies to the calls whose outcome is known; within T2 or T3, to only a few of them. */
void replies_send(struct replies *replies, bool in_window);
/* A Reload call is answered by the first reload that begins after it. `failure` may be NULL. */
void replies_begin_reload(struct replies *replies);
void replies_end_reload(struct replies *replies, const char *failure);
/* Fails the calls that wait for a display, or with NULL all of them. */
void replies_cancel(struct replies *replies, const struct display *display, const char *why);
