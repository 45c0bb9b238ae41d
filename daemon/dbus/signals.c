#include "daemon/dbus/signals.h"

#include "daemon/display/display.h"

/* A flood is more than BURST changes that come faster than one each INTERVAL_US. */
#define INTERVAL_US (20 * MSEC)
#define BURST 50

static void emit(const struct display *display, const char *path, const struct status *status,
                 uint64_t changed)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *signal = NULL;
    sd_bus *bus = display->daemon->bus;

    if (changed &&
        sd_bus_message_new_signal(bus, &signal, path, PROPERTIES_INTERFACE, "PropertiesChanged") >=
            0 &&
        sd_bus_message_append(signal, "s", DISPLAY_INTERFACE) >= 0 &&
        properties_append(signal, status, changed) >= 0 &&
        sd_bus_message_append(signal, "as", 0) >= 0)
        sd_bus_send(bus, signal, NULL);
    if (display->published.cause)
        sd_bus_emit_signal(bus, path, DISPLAY_INTERFACE, "BrightnessChanged", "ds",
                           status->brightness, display->published.cause);
}

void publish_begin(struct display *display)
{
    struct status status;

    status_read(&status, display);
    properties_compare(&status, &display->published.told);
    if (display->daemon->bus)
        sd_bus_emit_interfaces_added(display->daemon->bus, display->path.text, DISPLAY_INTERFACE,
                                     NULL);
}

void publish_end(struct display *display)
{
    if (display->daemon->bus)
        sd_bus_emit_interfaces_removed(display->daemon->bus, display->path.text, DISPLAY_INTERFACE,
                                       NULL);
}

void publish_everything(struct display *display)
{
    memset(&display->published.told, 0xff, sizeof(display->published.told));
}

uint64_t publish_changes(struct display *display, uint64_t now_us)
{
    struct published *published = &display->published;
    const uint64_t allowance_us = BURST * INTERVAL_US;
    struct status status;

    if (!published->urgent && published->busy_until_us > now_us + allowance_us)
        return published->busy_until_us - allowance_us;

    status_read(&status, display);
    const uint64_t changed = properties_compare(&status, &published->told);
    if (display->daemon->bus && (changed || published->cause)) {
        emit(display, display->path.text, &status, changed);
        if (display == display->daemon->displays[0])
            emit(display, DISPLAYS_PATH "/auto", &status, changed);
        if (!published->urgent)
            published->busy_until_us = MAX(published->busy_until_us, now_us) + INTERVAL_US;
    }
    published->cause = NULL;
    published->urgent = false;
    return NEVER;
}
