#include "daemon/display/devices.h"

#include "base/text.h"
#include "daemon/base/log.h"
#include "daemon/display/simulation.h"
#include "port/linux.h"
#include "sim/ports.h"

#include <stdlib.h>

/* Edges have top priority, so a chattering line could starve the loop. The kernel queues more. */
#define EDGES_PER_INTERVAL 4
#define EDGE_INTERVAL_US (20 * MSEC)

int devices_init(struct devices *devices, const struct display_context *context,
                 const struct display_config *config, struct controller *controller,
                 struct report *report)
{
    *devices = (struct devices){
        .loop = context->loop, .controller = controller, .hardware.clock = linux_clock()};
    if (!context->simulated_panel)
        return 0;
    devices->board = simulation_board_new(context, config, report);
    return devices->board ? 0 : -EINVAL;
}

/* `lines` may be NULL. */
static void set_problems(struct devices *devices, const char *lines)
{
    if (lines && devices->problems && text_equal(lines, devices->problems))
        return;
    devices->problem_changes++;
    free(devices->problems);
    devices->problems = lines ? strdup(lines) : NULL;
}

static void close_some(struct devices *devices, uint32_t which)
{
    for (enum line role = 0; role < LINE_COUNT; role++)
        if (which & BIT(role))
            devices->edges[role] = sd_event_source_disable_unref(devices->edges[role]);
    hardware_close_some(&devices->hardware, which);
    devices->stage = DEVICES_CLOSED;
    devices->retry_at_us = 0;
}

void devices_deinit(struct devices *devices)
{
    close_some(devices, UINT32_MAX);
    free(devices->problems);
    free(devices->board);
}

struct ports *devices_ports(const struct devices *devices)
{
    return devices->board ? sim_ports(devices->board) : linux_ports();
}

int devices_find(struct devices *devices, const struct wiring *wiring, struct report *report)
{
    const int r = hardware_find(&devices->hardware, devices_ports(devices), wiring, report);

    devices->stage = r < 0 ? DEVICES_CLOSED : DEVICES_FOUND;
    devices->retry_at_us = 0;
    return r;
}

static int on_edge(sd_event_source *source, int fd UNUSED, uint32_t events, void *context)
{
    struct devices *devices = context;
    const enum line role = source == devices->edges[LINE_SENSE] ? LINE_SENSE : LINE_FAULT;

    /* The chip has gone, and this would fire until the line is closed. */
    if (events & (EPOLLERR | EPOLLHUP)) {
        sd_event_source_set_enabled(source, SD_EVENT_OFF);
        devices->hardware.lines[role]->event_fd = -1;
        controller_check_devices(devices->controller);
    }
    controller_line_changed(devices->controller, role);
    loop_wake_now(devices->loop);
    return 0;
}

/* A line that cannot be watched is polled instead. */
static void watch_line(struct devices *devices, enum line role)
{
    struct gpio *line = devices->hardware.lines[role];

    if (!line || line->event_fd < 0 || devices->edges[role])
        return;
    if (sd_event_add_io(devices->loop->event, &devices->edges[role], line->event_fd, EPOLLIN,
                        on_edge, devices) < 0) {
        line->event_fd = -1;
        return;
    }
    sd_event_source_set_priority(devices->edges[role], SD_EVENT_PRIORITY_IMPORTANT);
    sd_event_source_set_ratelimit(devices->edges[role], EDGE_INTERVAL_US, EDGES_PER_INTERVAL);
}

int devices_claim(struct devices *devices, const struct display_config *config,
                  struct report *report)
{
    const int r =
        hardware_claim(&devices->hardware, devices_ports(devices), &config->settings.wiring,
                       (uint64_t)config->timing.t3_us.min, report);

    if (r == -EAGAIN) {
        devices->claim_at_us = loop_now() + (uint64_t)config->timing.t6_us;
        return 0;
    }
    devices->stage = r < 0 ? DEVICES_CLOSED : DEVICES_OPEN;
    if (r < 0)
        return r;
    set_problems(devices, NULL);
    watch_line(devices, LINE_SENSE);
    watch_line(devices, LINE_FAULT);
    return 0;
}

void devices_log(const struct devices *devices, const struct display_config *config)
{
    char text[800];

    if (devices->board)
        return;
    linux_describe_wiring(&config->settings.wiring, text, sizeof(text));
    log_about(LOG_INFO, (struct log_subject){.display = config->name}, "%s", text);
}

void devices_failed(struct devices *devices, const struct report *report)
{
    /* What it has found but does not use must not look like a claim to another display. */
    close_some(devices,
               devices->controller->started ? 0 : BIT(DEVICE_DIMMING) | BIT(DEVICE_OTHERS));
    devices->retry_at_us = loop_now() + DEVICE_RETRY_US;
    set_problems(devices, report_text(report));
    controller_no_device(devices->controller);
}

void devices_recheck(struct devices *devices)
{
    controller_check_devices(devices->controller);
    devices->retry_at_us = 0;
}

void devices_update(struct devices *devices)
{
    const struct hardware *hardware = &devices->hardware;
    const uint32_t gone = devices->controller->monitor.gone;
    char keys[128] = "", lines[512] = "";

    /* Once they are found again, `gone` is out of date until the controller starts. */
    if (!gone || !(hardware_gone(hardware) & gone))
        return;
    for (enum line role = 0; role < LINE_COUNT; role++)
        if (gone & BIT(role))
            TEXT_ADD(keys, "%s%s", *keys ? ", " : "", line_key(role));
    if (*keys)
        TEXT_ADD(lines, "the chip of %s has gone; check its cable and its driver\n", keys);
    if ((gone & BIT(DEVICE_DIMMING)) && hardware->file)
        TEXT_ADD(lines, "the device of output has gone; check its cable and its driver\n");
    else if (gone & BIT(DEVICE_DIMMING))
        TEXT_ADD(lines,
                 "the channel of pwm_chip has gone; check that no other program unexports it\n");
    set_problems(devices, text_trim(lines));
    /* An open handle would also keep the chip from getting its old number back. */
    close_some(devices, gone);
}

void devices_rewire(struct devices *devices, const struct wiring *old_wiring,
                    const struct wiring *new_wiring, struct devices *other)
{
    uint32_t kept_lines = 0;

    for (enum line role = 0; role < LINE_COUNT && !devices->board; role++)
        if (memcmp(&old_wiring->lines[role], &new_wiring->lines[role], sizeof(struct line_spec)) ==
            0)
            kept_lines |= BIT(role);
    close_some(devices, ~kept_lines);
    set_problems(devices, NULL);

    if (other) {
        struct sim_board *board = other->board;

        close_some(other, UINT32_MAX);
        other->board = devices->board;
        devices->board = board;
    }
}
