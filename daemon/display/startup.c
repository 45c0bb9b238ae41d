#include "daemon/display/startup.h"

#include "base/text.h"
#include "daemon/display/claims.h"
#include "daemon/display/internal.h"

#define RETRY_US SECOND

int startup_probe(struct display *display, struct report *report)
{
    TEXT_SET(report->context, "display %s", display->config->name);
    int r = devices_find(&display->devices, &display->config->settings.wiring, report);
    if (r >= 0)
        r = controller_check(&display->controller, report);
    report_at(report, NULL, 0);
    return r;
}

uint64_t startup_due(const struct display *display)
{
    return display->devices.stage == DEVICES_OPEN ? NEVER : display->devices.retry_at_us;
}

bool startup_advance(struct display *display, struct display *const *all, size_t count)
{
    CLEANUP(report_deinit) struct report report = {0};
    struct devices *devices = &display->devices;
    const int r = devices->stage == DEVICES_FOUND
                      ? devices_claim(devices, &display->config->settings.wiring, &report)
                      : startup_probe(display, &report) ?: claims_check(display, all, count, &report);

    log_report(&report);
    if (r < 0) {
        devices->stage = DEVICES_CLOSED;
        devices->retry_at_us = loop_now() + RETRY_US;
    }
    return devices->stage == DEVICES_OPEN;
}

void startup_take_over(struct display *display)
{
    controller_start(&display->controller);
    messages_log_config(&display->messages);
}

bool startup_drives_outputs(const struct display *display)
{
    return display->controller.started || display->devices.stage == DEVICES_OPEN;
}
