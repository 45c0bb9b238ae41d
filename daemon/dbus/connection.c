#include "daemon/dbus/connection.h"

#include "base/dbus.h"

#define RETRY_US SECOND

void connection_close(struct connection *connection)
{
    connection->retry = sd_event_source_disable_unref(connection->retry);
    if (!connection->bus)
        return;
    connection->detach(connection);
    connection->bus = sd_bus_flush_close_unref(connection->bus);
}

static int on_retry(sd_event_source *source, uint64_t time_us, void *context);

static void retry_later(struct connection *connection)
{
    connection_close(connection);
    sd_event_add_time_relative(connection->loop->event, &connection->retry, CLOCK_MONOTONIC,
                               RETRY_US, 0, on_retry, connection);
}

static int on_disconnected(sd_bus_message *signal UNUSED, void *context, sd_bus_error *error UNUSED)
{
    struct connection *connection = context;

    log_limited(&connection->log_limit, LOG_WARNING, (struct log_subject){0},
                "the bus has gone; the displays carry on, and we will reconnect");
    retry_later(connection);
    return 0;
}

static int open_bus(struct connection *connection)
{
    int r = connection->user_bus ? sd_bus_open_user(&connection->bus)
                                 : sd_bus_open_system(&connection->bus);

    if (r >= 0)
        r = sd_bus_attach_event(connection->bus, connection->loop->event, SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = sd_bus_match_signal_async(connection->bus, NULL, "org.freedesktop.DBus.Local", NULL,
                                      "org.freedesktop.DBus.Local", "Disconnected", on_disconnected,
                                      NULL, connection);
    return r < 0 ? r : connection->attach(connection);
}

/* Nothing here waits for the bus. If it refuses our name, sd-bus disconnects, and we try again. */
static int on_retry(sd_event_source *source UNUSED, uint64_t time_us UNUSED, void *context)
{
    struct connection *connection = context;

    if (open_bus(connection) < 0 || sd_bus_request_name_async(connection->bus, NULL, BUS_NAME,
                                                              SD_BUS_NAME_QUEUE, NULL, NULL) < 0)
        retry_later(connection);
    return 0;
}

int connection_open(struct connection *connection, struct report *report)
{
    const char *which = connection->user_bus ? "user" : "system";
    int r = open_bus(connection);

    report_at(report, NULL, 0);
    if (r < 0)
        return report_error(report, r, "cannot connect to the %s bus: %s; start D-Bus%s", which,
                            strerror(-r), connection->user_bus ? "" : ", or try --user");
    r = sd_bus_request_name(connection->bus, BUS_NAME, 0);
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
