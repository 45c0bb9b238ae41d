#include "daemon/service.h"

#include "base/cleanup.h"
#include "daemon/base/runtime.h"
#include "daemon/dbus/connection.h"
#include "daemon/dbus/replies.h"
#include "daemon/dbus/signals.h"
#include "daemon/display/display.h"
#include "daemon/display/eeprom.h"
#include "daemon/display/messages.h"
#include "port/linux.h"

#include <signal.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

/* A flood of requests keeps the tick waiting no longer than this. */
#define WAKE_TIMEOUT_US (2 * MSEC)
/* Enough for the longest T6 and T3, and for a few retries on a stuck bus. */
#define STOP_TIMEOUT_US (8 * SECOND)

uint64_t daemon_now(const struct daemon *daemon)
{
    return daemon->scheduler.clock->now_us(daemon->scheduler.clock);
}

bool daemon_is_dark(const struct daemon *daemon)
{
    FOR_EACH_DISPLAY (display, daemon)
        if (!sequencer_is_down(&display->controller.sequencer))
            return false;
    return true;
}

static void arm_timer(struct daemon *daemon, uint64_t due_us)
{
    if (due_us == daemon->timer_us)
        return;
    daemon->timer_us = due_us;
    sd_event_source_set_time(daemon->timer, due_us);
    sd_event_source_set_enabled(daemon->timer, due_us == NEVER ? SD_EVENT_OFF : SD_EVENT_ON);
}

void daemon_hurry(struct daemon *daemon)
{
    arm_timer(daemon, 0);
}

void daemon_wake(struct daemon *daemon)
{
    const uint64_t now_us = daemon_now(daemon);

    if (daemon->woken_us == 0) {
        daemon->woken_us = now_us;
        sd_event_source_set_enabled(daemon->wake, SD_EVENT_ON);
    } else if (now_us - daemon->woken_us >= WAKE_TIMEOUT_US) {
        daemon_hurry(daemon);
    }
}

static void tell_systemd(struct daemon *daemon)
{
    char status[sizeof(daemon->status)] = "";

    FOR_EACH_DISPLAY (display, daemon) {
        const enum fault fault = supervisor_fault(&display->controller.supervisor);

        TEXT_ADD(status, "%s%s: %s%s%s", *status ? ", " : "", display->config->name,
                 state_name(controller_state(&display->controller)), fault ? " after " : "",
                 fault_name(fault));
    }
    if (daemon->count == 0)
        TEXT_SET(status, "No display is configured; see inverterd.conf(5)");
    if (!text_equal(status, daemon->status))
        sd_notifyf(0, "STATUS=%s", status);
    TEXT_SET(daemon->status, "%s", status);
}

static uint64_t check_stop(struct daemon *daemon, uint64_t now_us)
{
    if (daemon->stop_by_us == 0)
        return NEVER;

    if (now_us < daemon->stop_by_us && (daemon->saving || !daemon_is_dark(daemon)))
        return daemon->stop_by_us;

    if (!daemon_is_dark(daemon))
        log_line(LOG_ERR, "could not power down, because writes keep failing; mend the bus, then "
                          "run 'inverterd --safe-off'");
    sd_event_exit(daemon->event, daemon_is_dark(daemon) ? EXIT_SUCCESS : EXIT_FAILURE);
    return NEVER;
}

static bool do_slow_work(struct daemon *daemon)
{
    bool changed = display_set_advance(daemon);

    FOR_EACH_DISPLAY (display, daemon)
        changed |= eeprom_identify_late(display);
    return changed;
}

static void tick(struct daemon *daemon)
{
    if (daemon->woken_us)
        sd_event_source_set_enabled(daemon->wake, SD_EVENT_OFF);
    daemon->woken_us = 0;

    /*
     * The inputs go first, so that a shut lid or a dark screen is known before anything turns on.
     */
    if (!scheduler_in_window(&daemon->scheduler))
        FOR_EACH_DISPLAY (display, daemon)
            inputs_update(display, daemon_now(daemon));
    uint64_t due_us = scheduler_run(&daemon->scheduler);
    waiters_resolve(daemon);

    const uint64_t now_us = daemon_now(daemon);
    bool states_changed = false;
    FOR_EACH_DISPLAY (display, daemon) {
        display->published.urgent = messages_update(display);
        states_changed |= display->published.urgent;
        const uint64_t save_us = saver_update(display, display_is_leaving(display), now_us);
        const uint64_t publish_us = publish_changes(display, now_us);
        const uint64_t input_us =
            scheduler_in_window(&daemon->scheduler) ? NEVER : inputs_due(display);
        due_us = MIN(MIN(due_us, input_us), MIN(save_us, publish_us));
    }
    if (states_changed)
        tell_systemd(daemon);
    logind_update(daemon);

    /* What may block waits until no display is within T2 or T3, and is followed by another tick. */
    if (!scheduler_in_window(&daemon->scheduler) && do_slow_work(daemon)) {
        tell_systemd(daemon);
        daemon_wake(daemon);
    }

    if (daemon->set.save_deadline_us > now_us)
        due_us = MIN(due_us, daemon->set.save_deadline_us);

    const uint64_t stop_us = check_stop(daemon, now_us);
    arm_timer(daemon, MIN(due_us, stop_us));
}

static int on_timer(sd_event_source *source UNUSED, uint64_t time_us UNUSED, void *daemon)
{
    tick(daemon);
    return 0;
}

static int on_wake(sd_event_source *source UNUSED, void *daemon)
{
    tick(daemon);
    return 0;
}

static int on_stop(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
                   void *context)
{
    struct daemon *daemon = context;

    if (daemon->stop_by_us)
        return 0;
    sd_notify(0, "STOPPING=1");
    daemon->stop_by_us = daemon_now(daemon) + STOP_TIMEOUT_US;
    FOR_EACH_DISPLAY (display, daemon)
        display_override(display, OVERRIDE_SHUTDOWN, true);
    daemon_wake(daemon);
    return 0;
}

static int on_hangup(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
                     void *daemon)
{
    display_set_request_reload(daemon);
    return 0;
}

static int add_signal(struct daemon *daemon, int number, sd_event_signal_handler_t handler)
{
    sigset_t set;

    sigemptyset(&set);
    sigaddset(&set, number);
    sigprocmask(SIG_BLOCK, &set, NULL);
    return sd_event_add_signal(daemon->event, NULL, number, handler, daemon);
}

static int set_up_loop(struct daemon *daemon)
{
    static const int stop_signals[] = {SIGTERM, SIGINT, SIGQUIT};
    int r = sd_event_new(&daemon->event);

    /* A closed log pipe must not kill us with the lamp on. */
    signal(SIGPIPE, SIG_IGN);
    /* The default accuracy is 250 ms; ask for 1 us. */
    if (r >= 0)
        r = sd_event_add_time(daemon->event, &daemon->timer, CLOCK_MONOTONIC, 0, 1, on_timer,
                              daemon);
    if (r >= 0)
        r = sd_event_source_set_priority(daemon->timer, SD_EVENT_PRIORITY_IMPORTANT);
    if (r >= 0)
        r = sd_event_source_set_enabled(daemon->timer, SD_EVENT_ON);
    if (r >= 0)
        r = sd_event_add_defer(daemon->event, &daemon->wake, on_wake, daemon);
    if (r >= 0)
        r = sd_event_source_set_priority(daemon->wake, SD_EVENT_PRIORITY_IDLE);
    if (r >= 0)
        r = sd_event_set_watchdog(daemon->event, true);
    for (size_t i = 0; i < ARRAY_SIZE(stop_signals) && r >= 0; i++)
        r = add_signal(daemon, stop_signals[i], on_stop);
    if (r >= 0)
        r = add_signal(daemon, SIGHUP, on_hangup);
    if (r < 0)
        log_line(LOG_ERR, "cannot set up the event loop: %s", strerror(-r));
    return r;
}

/* Nothing touches an output until the config is good, we are the only daemon, and all is open. */
static int start(struct daemon *daemon)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};
    int r = display_set_read_config(daemon, &config, &report);

    if (r >= 0)
        r = runtime_lock(&daemon->options, &daemon->lock_fd, &report);
    if (r >= 0)
        r = set_up_loop(daemon);
    if (r >= 0)
        r = bus_connect(daemon, &report);
    if (r >= 0)
        r = display_set_begin(daemon, &config, &report);
    log_report(&report);
    if (r < 0)
        return r;

    if (daemon->count == 0)
        log_line(LOG_NOTICE,
                 "no display is configured, so no hardware is touched; describe one "
                 "in %s, then run 'inverterctl reload'",
                 daemon->options.config);
    tell_systemd(daemon);
    sd_notify(0, "READY=1");
    return 0;
}

static void daemon_deinit(struct daemon *daemon)
{
    display_set_end(daemon);
    bus_disconnect(daemon);
    sd_event_source_unref(daemon->timer);
    sd_event_source_unref(daemon->wake);
    sd_event_source_unref(daemon->reconnect);
    sd_event_unref(daemon->event);
    closep(&daemon->lock_fd);
}

int daemon_run(const struct options *options)
{
    CLEANUP(daemon_deinit)
    struct daemon daemon = {.options = *options,
                            .scheduler.clock = linux_clock(),
                            .lock_fd = -1,
                            .logind.inhibitor = -1};

    TAILQ_INIT(&daemon.waiters);
    TAILQ_INIT(&daemon.callers);
    if (start(&daemon) < 0)
        return EXIT_FAILURE;

    const int r = sd_event_loop(daemon.event);
    if (r < 0)
        log_line(LOG_ERR, "the event loop failed: %s", strerror(-r));
    if (r != EXIT_SUCCESS)
        return EXIT_FAILURE;
    /* All is off, so --safe-off has nothing to do. */
    display_set_end(&daemon);
    runtime_write_snapshot(&daemon);
    return EXIT_SUCCESS;
}
