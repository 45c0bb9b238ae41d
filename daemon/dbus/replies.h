/* Calls whose reply waits for the hardware. */
#pragma once

#include "daemon/service.h"

/* Room for a new caller's whole first burst, which access.c hands over at once. */
#define WAITERS_PER_CALLER 8192

enum wait_for { WAIT_LEVEL, WAIT_TARGET, WAIT_NEXT_RELOAD, WAIT_THIS_RELOAD };

struct waiter {
    TAILQ_ENTRY(waiter) link;
    sd_bus_message *call;
    struct display *display;
    enum wait_for what;
    enum target target;
    uint16_t level;
};

/* Keeps a copy of `waiter`. Call it before acting, since it refuses a caller with too many. */
int waiter_add(struct daemon *daemon, struct waiter waiter, sd_bus_error *error);
/* Fails the calls that wait for a target other than this one. */
void waiters_override(struct display *display, enum target target);
/* Replies to every call whose outcome is known. */
void waiters_resolve(struct daemon *daemon);
/* A Reload call is answered by the first reload that begins after it. `failure` may be NULL. */
void waiters_begin_reload(struct daemon *daemon);
void waiters_end_reload(struct daemon *daemon, const char *failure);
/* Fails the calls that wait for a display, or with NULL all of them. */
void waiters_cancel(struct daemon *daemon, const struct display *display, const char *why);
