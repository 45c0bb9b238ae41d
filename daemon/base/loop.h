/*
 * The event loop, and its one tick, which runs the hardware and then sends replies and signals.
 *
 * Whatever changes a wanted state calls loop_wake(). The tick then comes after the requests that
 * are already queued, so that a burst of them costs one write.
 */
#pragma once

#include "base/base.h"

#include <systemd/sd-event.h>

struct loop;

/* Returns when the next tick is due, or NEVER. */
typedef uint64_t (*loop_tick)(struct loop *loop);

struct loop {
    sd_event *event;
    loop_tick tick;
    sd_event_source *timer;
    sd_event_source *wake;
    uint64_t timer_us;
    uint64_t woken_us; /* when the oldest request that has had no tick came, or 0 */
};

/* The first tick is due at once. Call loop_deinit() even after a failure. */
int loop_init(struct loop *loop, loop_tick tick);
/* Pings the watchdog while it runs. Returns what was given to sd_event_exit(), or an error. */
int loop_run(struct loop *loop);
void loop_deinit(struct loop *loop);
int loop_add_signal(struct loop *loop, int number, sd_event_signal_handler_t handler,
                    void *context);

void loop_wake(struct loop *loop);
/* The same, but ahead of any queued requests. */
void loop_wake_now(struct loop *loop);
uint64_t loop_now(void);
