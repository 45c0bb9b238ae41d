#include "daemon/dbus/connection.h"

#include "base/cleanup.h"
#include "daemon/dbus/access.h"
#include "daemon/dbus/properties.h"
#include "daemon/dbus/replies.h"
#include "daemon/display/display.h"

#include <strings.h>

#define RECONNECT_US SECOND

struct display *bus_find_display(const struct daemon *daemon, const char *path)
{
    FOR_EACH_DISPLAY (display, daemon)
        if (display->running &&
            (strcasecmp(path, display->path.text) == 0 || text_equal(path, DISPLAYS_PATH "/auto")))
            return display;
    return NULL;
}

static int find_display(sd_bus *bus UNUSED, const char *path, const char *interface UNUSED,
                        void *daemon, void **found, sd_bus_error *error UNUSED)
{
    *found = bus_find_display(daemon, path);
    return *found != NULL;
}

/* "auto" is left out, so that nobody counts the first display twice. */
static int list_displays(sd_bus *bus UNUSED, const char *prefix UNUSED, void *context,
                         char ***nodes, sd_bus_error *error UNUSED)
{
    const struct daemon *daemon = context;
    size_t count = 0;

    *nodes = calloc(daemon->count + 1, sizeof(**nodes));
    if (!*nodes)
        return -ENOMEM;
    FOR_EACH_DISPLAY (display, daemon)
        if (((*nodes)[count] = strdup(display->path.text)))
            count++;
    return 0;
}

static int add_objects(struct daemon *daemon)
{
    const sd_bus_vtable *const display_vtables[] = {display_vtable, properties_vtable()};
    sd_bus *bus = daemon->bus;
    int r = sd_bus_add_object_manager(bus, NULL, MANAGER_PATH);

    if (r >= 0)
        r = sd_bus_add_object_vtable(bus, NULL, MANAGER_PATH, MANAGER_INTERFACE, manager_vtable,
                                     daemon);
    for (size_t i = 0; i < ARRAY_SIZE(display_vtables) && r >= 0; i++)
        r = sd_bus_add_fallback_vtable(bus, NULL, DISPLAYS_PATH, DISPLAY_INTERFACE,
                                       display_vtables[i], find_display, daemon);
    return r < 0 ? r : sd_bus_add_node_enumerator(bus, NULL, DISPLAYS_PATH, list_displays, daemon);
}

static void reconnect_later(struct daemon *daemon);

static int on_disconnected(sd_bus_message *signal UNUSED, void *daemon, sd_bus_error *error UNUSED)
{
    static struct log_limit limit;

    log_limited(&limit, LOG_WARNING, (struct log_subject){0},
                "the bus has gone; the displays carry on, and we will reconnect");
    bus_disconnect(daemon);
    reconnect_later(daemon);
    return 0;
}

static int open_bus(struct daemon *daemon)
{
    int r =
        daemon->options.user ? sd_bus_open_user(&daemon->bus) : sd_bus_open_system(&daemon->bus);

    if (r >= 0)
        r = sd_bus_attach_event(daemon->bus, daemon->event, SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = sd_bus_match_signal_async(daemon->bus, NULL, "org.freedesktop.DBus.Local", NULL,
                                      "org.freedesktop.DBus.Local", "Disconnected", on_disconnected,
                                      NULL, daemon);
    if (r >= 0)
        r = add_objects(daemon);
    return r < 0 ? r : logind_attach(daemon);
}

/* Nothing here waits for the bus. If it refuses our name, sd-bus disconnects, and we try again. */
static int on_reconnect(sd_event_source *source UNUSED, uint64_t time_us UNUSED, void *context)
{
    struct daemon *daemon = context;

    if (open_bus(daemon) < 0 ||
        sd_bus_request_name_async(daemon->bus, NULL, BUS_NAME, SD_BUS_NAME_QUEUE, NULL, NULL) < 0) {
        bus_disconnect(daemon);
        reconnect_later(daemon);
    }
    return 0;
}

static void reconnect_later(struct daemon *daemon)
{
    daemon->reconnect = sd_event_source_unref(daemon->reconnect);
    sd_event_add_time_relative(daemon->event, &daemon->reconnect, CLOCK_MONOTONIC, RECONNECT_US, 0,
                               on_reconnect, daemon);
}

int bus_connect(struct daemon *daemon, struct report *report)
{
    const char *which = daemon->options.user ? "user" : "system";
    int r = open_bus(daemon);

    report_at(report, NULL, 0);
    if (r < 0)
        return report_error(report, r, "cannot connect to the %s bus: %s; start D-Bus%s", which,
                            strerror(-r), daemon->options.user ? "" : ", or try --user");
    r = sd_bus_request_name(daemon->bus, BUS_NAME, 0);
    if (r == -EEXIST)
        return report_error(report, r, "another inverterd is running on the %s bus; stop it first",
                            which);
    if (r < 0)
        return report_error(report, r,
                            "cannot own " BUS_NAME " on the %s bus: %s; install the bus policy and "
                            "run as root, or try --user",
                            which, strerror(-r));
    return 0;
}

void bus_disconnect(struct daemon *daemon)
{
    waiters_cancel(daemon, NULL, "the daemon is leaving the bus");
    access_forget_all(daemon);
    daemon->bus = sd_bus_flush_close_unref(daemon->bus);
    logind_detach(daemon);
}
