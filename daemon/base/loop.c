#include "daemon/base/loop.h"

#include "port/linux.h"

#include <signal.h>

/* A flood of requests keeps the tick waiting no longer than this. */
#define WAKE_DELAY_MAX_US (2 * MSEC)

uint64_t loop_now(void)
{
    return linux_clock()->now_us(linux_clock());
}

static void arm_timer(struct loop *loop, uint64_t due_us)
{
    if (due_us == loop->timer_us)
        return;
    loop->timer_us = due_us;
    sd_event_source_set_time(loop->timer, due_us);
    sd_event_source_set_enabled(loop->timer, due_us == NEVER ? SD_EVENT_OFF : SD_EVENT_ON);
}

void loop_wake_now(struct loop *loop)
{
    arm_timer(loop, 0);
}

void loop_wake(struct loop *loop)
{
    const uint64_t now_us = loop_now();

    if (loop->woken_us == 0) {
        loop->woken_us = now_us;
        sd_event_source_set_enabled(loop->wake, SD_EVENT_ON);
    } else if (now_us - loop->woken_us >= WAKE_DELAY_MAX_US) {
        loop_wake_now(loop);
    }
}

static int on_wake(sd_event_source *source UNUSED, void *context)
{
    struct loop *loop = context;

    sd_event_source_set_enabled(loop->wake, SD_EVENT_OFF);
    loop->woken_us = 0;
    arm_timer(loop, loop->tick(loop));
    return 0;
}

static int on_timer(sd_event_source *source, uint64_t time_us UNUSED, void *loop)
{
    return on_wake(source, loop);
}

int loop_init(struct loop *loop, loop_tick tick)
{
    *loop = (struct loop){.tick = tick};
    int r = sd_event_new(&loop->event);

    /* The default accuracy is 250 ms; ask for 1 us. */
    if (r >= 0)
        r = sd_event_add_time(loop->event, &loop->timer, CLOCK_MONOTONIC, 0, 1, on_timer, loop);
    if (r >= 0)
        r = sd_event_source_set_priority(loop->timer, SD_EVENT_PRIORITY_IMPORTANT);
    if (r >= 0)
        r = sd_event_source_set_enabled(loop->timer, SD_EVENT_ON);
    if (r >= 0)
        r = sd_event_add_defer(loop->event, &loop->wake, on_wake, loop);
    if (r >= 0)
        r = sd_event_source_set_priority(loop->wake, SD_EVENT_PRIORITY_IDLE);
    return r;
}

int loop_run(struct loop *loop)
{
    /* The first ping starts systemd's timer, so it must not come before a slow start. */
    const int r = sd_event_set_watchdog(loop->event, true);

    return r < 0 ? r : sd_event_loop(loop->event);
}

void loop_deinit(struct loop *loop)
{
    sd_event_source_unref(loop->timer);
    sd_event_source_unref(loop->wake);
    sd_event_unref(loop->event);
}

int loop_add_signal(struct loop *loop, int number, sd_event_signal_handler_t handler, void *context)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_BLOCK, &set, NULL);
    return sd_event_add_signal(loop->event, NULL, number, handler, context);
}
