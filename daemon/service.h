/*
 * The daemon: one event loop around the scheduler.
 *
 * Whatever changes a wanted state calls daemon_wake(). The tick that follows runs the hardware, and
 * then tells everyone who is waiting. It comes after the requests that are already queued, so that
 * a burst of them costs one write.
 */
#pragma once

#include "control/scheduler.h"
#include "daemon/dbus/logind.h"
#include "daemon/display/display_set.h"
#include "daemon/options.h"

#include <sys/queue.h>
#include <systemd/sd-bus.h>
#include <systemd/sd-event.h>

struct display;

struct daemon {
    struct options options;
    sd_event *event;
    sd_event_source *timer;
    sd_event_source *wake;
    uint64_t timer_us;
    uint64_t woken_us; /* when the oldest request that has had no tick came, or 0 */

    struct scheduler scheduler;
    struct display *displays[DISPLAYS_MAX]; /* in the config's order */
    size_t count;

    struct display_set set;
    bool saving; /* one save at a time: they share a disk, and each thread keeps a stack */
    int lock_fd;

    sd_bus *bus; /* NULL while it is away */
    sd_event_source *reconnect;
    struct logind logind;
    TAILQ_HEAD(waiters, waiter) waiters;
    size_t waiter_count;
    TAILQ_HEAD(callers, caller) callers;
    size_t caller_count;

    uint64_t stop_by_us; /* 0 until told to stop */
    char status[256];    /* as last told to systemd */
};

#define FOR_EACH_DISPLAY(display, daemon)                                                          \
    for (struct display *const *cursor = (daemon)->displays, *display;                             \
         cursor < (daemon)->displays + (daemon)->count && (display = *cursor, true); cursor++)

/* Runs until told to stop. Returns the exit status. */
int daemon_run(const struct options *options);

void daemon_wake(struct daemon *daemon);
/* The same, but ahead of any queued requests. */
void daemon_hurry(struct daemon *daemon);
uint64_t daemon_now(const struct daemon *daemon);
/* Whether every panel is powered down. */
bool daemon_is_dark(const struct daemon *daemon);
