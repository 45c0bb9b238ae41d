#include "daemon/display/display.h"

#include "daemon/dbus/replies.h"
#include "daemon/display/simulation.h"
#include "port/linux.h"

#include <stdlib.h>

struct display *display_new(struct daemon *daemon, struct display_config *config,
                            struct report *report)
{
    struct display *display = calloc(1, sizeof(*display));

    if (!display) {
        free(config);
        report_error(report, -ENOMEM, "out of memory");
        return NULL;
    }
    display->daemon = daemon;
    display->config = config;
    display->path = display_path(config->name);
    display->trace = calloc(1, sizeof(*display->trace));
    if (!display->trace)
        report_error(report, -ENOMEM, "out of memory");
    else if (daemon->options.simulate)
        display->board = simulation_board_new(&daemon->options, config, report);
    if (display->trace && (display->board || !daemon->options.simulate))
        return display;
    display_free(display);
    return NULL;
}

struct ports *display_ports(const struct display *display)
{
    return display->board ? sim_ports(display->board) : linux_ports();
}

void display_free(struct display *display)
{
    if (!display)
        return;
    display_close(display);
    saver_deinit(&display->saver);
    free(display->board);
    free(display->trace);
    free(display->config);
    free(display);
}

int display_open(struct display *display, const struct wiring *wiring, struct report *report)
{
    TEXT_SET(report->context, "display %s", display->config->name);
    int r = hardware_open(&display->hardware, display_ports(display), wiring, report);
    struct inverter inverter;
    inverter_init(&inverter, &display->config->settings.inverter, &display->config->limits,
                  &display->hardware);
    if (r >= 0)
        r = inverter_check(&inverter, wiring, report);
    report_at(report, NULL, 0);
    return r;
}

static int on_edge(sd_event_source *source, int fd UNUSED, uint32_t events, void *context)
{
    struct display *display = context;
    const enum line role = source == display->edges[LINE_SENSE] ? LINE_SENSE : LINE_FAULT;
    struct gpio *line = display->hardware.lines[role];

    /* The chip has gone. Polling it will report the failure. */
    if (events & (EPOLLERR | EPOLLHUP)) {
        sd_event_source_set_enabled(source, SD_EVENT_OFF);
        line->event_fd = -1;
    }
    controller_line_changed(&display->controller, role);
    daemon_hurry(display->daemon);
    return 0;
}

static void watch_line(struct display *display, enum line role)
{
    struct gpio *line = display->hardware.lines[role];

    if (!line || line->event_fd < 0)
        return;
    if (sd_event_add_io(display->daemon->event, &display->edges[role], line->event_fd, EPOLLIN,
                        on_edge, display) < 0)
        line->event_fd = -1;
    else
        sd_event_source_set_priority(display->edges[role], SD_EVENT_PRIORITY_IMPORTANT);
}

static void inherit(struct display *display, struct display *predecessor,
                    struct initial_state *initial)
{
    const struct controller *old = &predecessor->controller;
    struct trace *trace = predecessor->trace;

    initial->request = old->wanted.request;
    initial->level = old->fade.target;
    initial->counters = old->supervisor.counters;
    initial->latched =
        fault_comes_from_config(old->supervisor.latched) ? FAULT_NONE : old->supervisor.latched;
    display->saver.history = predecessor->saver.history;
    display->inputs.ambient = predecessor->inputs.ambient;
    display->inputs.level_inherited = true;
    predecessor->trace = display->trace;
    display->trace = trace;
}

void display_start(struct display *display, struct display *predecessor)
{
    struct initial_state initial = {
        .request = display->config->settings.start ? TARGET_LIT : TARGET_OFF,
    };

    if (predecessor != display)
        saver_load(display, &initial);
    if (predecessor)
        inherit(display, predecessor, &initial);
    watch_line(display, LINE_SENSE);
    watch_line(display, LINE_FAULT);
    controller_init(&display->controller, display->config, &display->hardware, display->trace,
                    &initial);
    controller_start(&display->controller);
    display_override(display, OVERRIDE_SLEEP, display->daemon->logind.sleeping);
    scheduler_add(&display->daemon->scheduler, &display->controller);
    display->running = true;
    messages_begin(display);
    inputs_configure(display);
    publish_begin(display);
    daemon_wake(display->daemon);
}

void display_reconfigure(struct display *display, struct display_config *config)
{
    if (display->controller.supervisor.latched == FAULT_UNKNOWN_PANEL)
        controller_clear_fault(&display->controller);
    if (display->board)
        sim_board_reconfigure(display->board, config);
    controller_reconfigure(&display->controller, config);
    free(display->config);
    display->config = config;
    display->saver.found_damage = false;
    inputs_configure(display);
    messages_begin(display);
}

void display_close(struct display *display)
{
    if (display->running) {
        waiters_cancel(display->daemon, display, "the display is being removed");
        publish_end(display);
        inputs_stop(display);
        scheduler_remove(&display->daemon->scheduler, &display->controller);
    }
    display->running = false;
    for (enum line role = 0; role < LINE_COUNT; role++)
        display->edges[role] = sd_event_source_disable_unref(display->edges[role]);
    hardware_close(&display->hardware);
}

bool display_is_leaving(const struct display *display)
{
    const struct controller *controller = &display->controller;

    return controller->wanted.allows[OVERRIDE_SHUTDOWN] == TARGET_OFF &&
           controller_outcome(controller, TARGET_OFF) != OUTCOME_PENDING;
}

void display_override(struct display *display, enum override override, bool active)
{
    if (active == (display->controller.wanted.allows[override] != TARGET_LIT))
        return;
    controller_override(&display->controller, override, active);
    daemon_wake(display->daemon);
}

void display_set_level(struct display *display, uint16_t level, uint32_t fade_ms, const char *cause)
{
    controller_set_level(&display->controller, level, fade_ms);
    display->published.cause = cause;
    if (display->config->settings.ambient_sensor[0] && !text_equal(cause, CAUSE_AMBIENT))
        display->inputs.ambient.chosen = true;
    daemon_wake(display->daemon);
}
