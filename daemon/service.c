#include "daemon/service.h"

#include "daemon/dbus/server.h"
#include "daemon/display/context.h"
#include "daemon/input/inputs.h"
#include "port/linux.h"

#include <signal.h>
#include <stdlib.h>
#include <systemd/sd-daemon.h>

/* Enough for the longest T6 and T3, and for a few retries on a stuck bus. */
#define STOP_TIMEOUT_US (8 * SECOND)
/* After work that may have blocked, queued requests get this long before the next tick. */
#define YIELD_US (2 * MSEC)

struct service {
    struct loop loop;
    struct display_context context;
    struct display_set set;
    struct trial trial;
    struct reload reload;
    struct inputs inputs;
    struct server server;

    struct listener listener;
    bool status_changed;
    char status[256]; /* as last sent to systemd */
    uint64_t stop_deadline_us;
};

static void on_event(struct listener *listener, const struct event *event)
{
    CONTAINER_OF(listener, struct service, listener)->status_changed |=
        event->type != EVENT_LEVEL_REQUESTED;
}

static void send_status(struct service *service)
{
    char status[sizeof(service->status)] = "";

    FOR_EACH_DISPLAY (display, &service->set) {
        const enum fault fault = display_fault(display);

        TEXT_ADD(status, "%s%s: %s%s%s", *status ? ", " : "", display_config(display)->name,
                 state_name(display_state(display)), fault ? " after " : "", fault_name(fault));
    }
    if (service->set.count == 0)
        TEXT_SET(status, "%s",
                 trial_is_running(&service->trial)
                     ? "No display is running while 'inverterctl setup' is under way"
                     : "No display is configured; run 'sudo inverterctl setup'");
    if (!text_equal(status, service->status))
        sd_notifyf(0, "STATUS=%s", status);
    TEXT_SET(service->status, "%s", status);
    service->status_changed = false;
}

/* Ends the loop once a stop is complete. Returns when to look again, or NEVER. */
static uint64_t check_stop(struct service *service)
{
    const struct display_set *set = &service->set;

    if (!set->stopping)
        return NEVER;
    if (loop_now() < service->stop_deadline_us &&
        (display_set_is_saving(set) || !display_set_is_settled(set)))
        return service->stop_deadline_us;

    if (!display_set_is_down(set))
        log_line(LOG_ERR, "could not power down, because a device is missing or writes keep "
                          "failing; mend that, then run 'inverterd --safe-off'");
    sd_event_exit(service->loop.event, display_set_is_down(set) ? EXIT_SUCCESS : EXIT_FAILURE);
    return NEVER;
}

/* Does at most one piece of the work that may block. Returns when the next tick is due. */
static uint64_t do_slow_work(struct service *service, uint64_t due_us)
{
    const uint64_t reload_us = reload_due(&service->reload);
    const uint64_t task_us =
        reload_blocks_tasks(&service->reload) ? NEVER : display_set_task_due(&service->set);
    const uint64_t inputs_us = inputs_due(&service->inputs);

    if (loop_now() >= reload_us)
        reload_advance(&service->reload);
    else if (loop_now() >= task_us)
        display_set_do_task(&service->set);
    else
        return MIN(MIN(due_us, inputs_us), MIN(reload_us, task_us));
    loop_wake(&service->loop);
    return loop_now() + YIELD_US;
}

static uint64_t tick(struct loop *loop)
{
    struct service *service = CONTAINER_OF(loop, struct service, loop);

    /* The inputs go first, so that a shut lid is known before anything turns on. */
    if (!display_set_in_window(&service->set))
        inputs_update(&service->inputs);
    const uint64_t displays_us = display_set_run(&service->set);
    const uint64_t server_us = server_update(&service->server);
    if (service->status_changed)
        send_status(service);

    const uint64_t stop_us = check_stop(service);
    const uint64_t due_us = MIN(MIN(displays_us, server_us), stop_us);
    return display_set_in_window(&service->set) ? due_us : do_slow_work(service, due_us);
}

static int on_stop(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
                   void *context)
{
    struct service *service = context;

    if (service->set.stopping)
        return 0;
    sd_notify(0, "STOPPING=1");
    service->stop_deadline_us = loop_now() + STOP_TIMEOUT_US;
    display_set_stop(&service->set);
    loop_wake(&service->loop);
    return 0;
}

static int on_hangup(sd_event_source *source UNUSED, const struct signalfd_siginfo *info UNUSED,
                     void *reload)
{
    reload_request(reload);
    return 0;
}

static int set_up_loop(struct service *service, struct report *report)
{
    static const int stop_signals[] = {SIGTERM, SIGINT, SIGQUIT};
    int r = loop_init(&service->loop, tick);

    /* A closed log pipe must not kill us with the lamp on. */
    signal(SIGPIPE, SIG_IGN);
    for (size_t i = 0; i < ARRAY_SIZE(stop_signals) && r >= 0; i++)
        r = loop_add_signal(&service->loop, stop_signals[i], on_stop, service);
    if (r >= 0)
        r = loop_add_signal(&service->loop, SIGHUP, on_hangup, &service->reload);
    return r < 0 ? report_error(report, r, "cannot set up the event loop: %s", strerror(-r)) : 0;
}

/* Nothing touches an output until the config is good and we are the only daemon. */
static int start(struct service *service, struct runtime *runtime)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};
    int r = display_set_read_config(&service->set, &config, &report);

    if (r >= 0)
        r = runtime_lock(runtime, false, &report);
    if (r >= 0)
        r = set_up_loop(service, &report);
    if (r >= 0)
        r = server_connect(&service->server, &report);
    if (r >= 0)
        r = display_set_start(&service->set, &config, &report);
    log_report(&report);
    if (r < 0)
        return r;

    if (service->set.count == 0)
        log_line(
            LOG_NOTICE,
            "no display is configured, so no hardware is touched; run 'sudo inverterctl setup', "
            "or describe one in %s, then run 'inverterctl reload'",
            service->context.config_file);
    send_status(service);
    sd_notify(0, "READY=1");
    return 0;
}

static void service_init(struct service *service, const struct options *options,
                         const struct runtime *runtime)
{
    *service = (struct service){
        .context =
            {
                .loop = &service->loop,
                .runtime = runtime,
                .config_file = options->config,
                .panel_dir = options->panel_dir,
                .state_dir = options->state_dir,
                .simulated_panel = options->simulated_panel,
                .simulated_polarity = options->simulated_polarity,
                .scheduler.clock = linux_clock(),
                .disk.loop = &service->loop,
            },
        .set.context = &service->context,
        .trial.set = &service->set,
        .reload = {.set = &service->set, .trial = &service->trial},
        .listener.notify = on_event,
    };
    display_set_listen(&service->set, &service->listener);
    server_init(&service->server, &service->loop, &service->reload, options->user);
    inputs_init(&service->inputs, &service->loop, &service->set);
}

int service_run(const struct options *options, struct runtime *runtime)
{
    struct service service;
    int r = EXIT_FAILURE;

    service_init(&service, options, runtime);
    if (start(&service, runtime) >= 0)
        r = loop_run(&service.loop);
    if (r < 0)
        log_line(LOG_ERR, "the event loop failed: %s", strerror(-r));

    reload_deinit(&service.reload);
    display_set_deinit(&service.set);
    trial_deinit(&service.trial);
    server_disconnect(&service.server);
    loop_deinit(&service.loop);
    runtime_unlock(runtime);
    return r == EXIT_SUCCESS ? EXIT_SUCCESS : EXIT_FAILURE;
}
