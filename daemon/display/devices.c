#include "daemon/display/devices.h"

#include "daemon/display/simulation.h"
#include "port/linux.h"
#include "sim/ports.h"

#include <stdlib.h>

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

static void close_except(struct devices *devices, uint32_t kept_lines)
{
    for (enum line role = 0; role < LINE_COUNT; role++)
        if (!(kept_lines & BIT(role)))
            devices->edges[role] = sd_event_source_disable_unref(devices->edges[role]);
    hardware_close_except(&devices->hardware, kept_lines);
    devices->stage = DEVICES_CLOSED;
    devices->retry_at_us = 0;
}

void devices_deinit(struct devices *devices)
{
    close_except(devices, 0);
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
    return r;
}

static int on_edge(sd_event_source *source, int fd UNUSED, uint32_t events, void *context)
{
    struct devices *devices = context;
    const enum line role = source == devices->edges[LINE_SENSE] ? LINE_SENSE : LINE_FAULT;

    /* The chip has gone. Polling it will report the failure. */
    if (events & (EPOLLERR | EPOLLHUP)) {
        sd_event_source_set_enabled(source, SD_EVENT_OFF);
        devices->hardware.lines[role]->event_fd = -1;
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
                        on_edge, devices) < 0)
        line->event_fd = -1;
    else
        sd_event_source_set_priority(devices->edges[role], SD_EVENT_PRIORITY_IMPORTANT);
}

int devices_claim(struct devices *devices, const struct wiring *wiring, struct report *report)
{
    const int r = hardware_claim(&devices->hardware, devices_ports(devices), wiring, report);

    devices->stage = r < 0 ? DEVICES_CLOSED : DEVICES_OPEN;
    if (r < 0)
        return r;
    watch_line(devices, LINE_SENSE);
    watch_line(devices, LINE_FAULT);
    return 0;
}

void devices_rewire(struct devices *devices, const struct wiring *old_wiring,
                    const struct wiring *new_wiring, struct devices *other)
{
    uint32_t kept_lines = 0;

    for (enum line role = 0; role < LINE_COUNT && !devices->board; role++)
        if (memcmp(&old_wiring->lines[role], &new_wiring->lines[role], sizeof(struct line_spec)) ==
            0)
            kept_lines |= BIT(role);
    close_except(devices, kept_lines);

    if (other) {
        struct sim_board *board = other->board;

        close_except(other, 0);
        other->board = devices->board;
        devices->board = board;
    }
}
