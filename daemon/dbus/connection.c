#include "daemon/dbus/connection.h"

#include "base/dbus.h"

#include <stdlib.h>

#define RETRY_US SECOND
/* A bus that takes connections but does not answer keeps the displays dark no longer than this. */
#define START_TIMEOUT_US (5 * SECOND)
#define SYSTEM_BUS_ADDRESS "unix:path=/run/dbus/system_bus_socket"

sd_bus *connection_bus(const struct connection *connection)
{
    return connection->bus && sd_bus_is_ready(connection->bus) > 0 ? connection->bus : NULL;
}

void connection_close(struct connection *connection)
{
    connection->retry = sd_event_source_disable_unref(connection->retry);
    if (!connection->bus)
        return;
    connection->detach(connection);
    /* Flushing a bus that is not ready would wait for it. */
    if (connection_bus(connection))
        sd_bus_flush(connection->bus);
    connection->bus = sd_bus_close_unref(connection->bus);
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

static int name_result(sd_bus_message *reply)
{
    enum { NAME_EXISTS = 3 }; /* from the D-Bus specification */
    uint32_t answer = 0;

    if (sd_bus_message_is_method_error(reply, NULL))
        return -sd_bus_message_get_errno(reply);
    return sd_bus_message_read(reply, "u", &answer) > 0 && answer == NAME_EXISTS ? -EEXIST : 0;
}

static int on_name(sd_bus_message *reply, void *context, sd_bus_error *error UNUSED)
{
    struct connection *connection = context;
    const int r = name_result(reply);
    /* A refusal stops the start, but a bus that fails does not. */
    const bool stops_start = connection->starting && (r == -EEXIST || r == -EACCES);

    connection->starting = false;
    connection->refusal = stops_start ? r : 0;
    if (r == 0 || stops_start)
        return 0;
    log_limited(&connection->log_limit, LOG_WARNING, (struct log_subject){0},
                "cannot own " BUS_NAME ": %s; check %s. The displays carry on", strerror(-r),
                r == -EACCES ? "that the bus policy is installed" : "the bus");
    retry_later(connection);
    return 0;
}

/* As sd_bus_open_system(), but it connects whenever the socket appears. */
static int watch_for_system_bus(sd_bus **bus)
{
    int r = sd_bus_new(bus);

    if (r >= 0)
        r = sd_bus_set_address(*bus,
                               secure_getenv("DBUS_SYSTEM_BUS_ADDRESS") ?: SYSTEM_BUS_ADDRESS);
    if (r >= 0)
        r = sd_bus_set_bus_client(*bus, true);
    if (r >= 0)
        r = sd_bus_set_watch_bind(*bus, true);
    return r < 0 ? r : sd_bus_start(*bus);
}

/* Nothing here waits for the bus. */
static int open_bus(struct connection *connection, int (*open)(sd_bus **bus), uint64_t name_flags)
{
    int r = open(&connection->bus);

    if (r >= 0)
        r = sd_bus_attach_event(connection->bus, connection->loop->event, SD_EVENT_PRIORITY_NORMAL);
    if (r >= 0)
        r = sd_bus_match_signal_async(connection->bus, NULL, "org.freedesktop.DBus.Local", NULL,
                                      "org.freedesktop.DBus.Local", "Disconnected", on_disconnected,
                                      NULL, connection);
    if (r >= 0)
        r = connection->attach(connection);
    return r < 0 ? r
                 : sd_bus_request_name_async(connection->bus, NULL, BUS_NAME, name_flags, on_name,
                                             connection);
}

static void reconnect(struct connection *connection)
{
    connection_close(connection);
    if (open_bus(connection, connection->user_bus ? sd_bus_open_user : watch_for_system_bus,
                 SD_BUS_NAME_QUEUE) < 0)
        retry_later(connection);
}

static int on_retry(sd_event_source *source UNUSED, uint64_t time_us UNUSED, void *connection)
{
    reconnect(connection);
    return 0;
}

/* Returns the bus's refusal, if it gives one in time. */
static int await_name(struct connection *connection)
{
    const uint64_t deadline_us = loop_now() + START_TIMEOUT_US;

    connection->starting = true;
    while (connection->bus && connection->starting) {
        const int r = sd_bus_process(connection->bus, NULL);
        const uint64_t now_us = loop_now();

        if (r < 0)
            on_disconnected(NULL, connection, NULL);
        else if (now_us >= deadline_us)
            break;
        else if (r == 0)
            sd_bus_wait(connection->bus, deadline_us - now_us);
    }
    connection->starting = false;
    return connection->refusal;
}

int connection_open(struct connection *connection, struct report *report)
{
    const char *which = connection->user_bus ? "user" : "system";
    int r = open_bus(connection, connection->user_bus ? sd_bus_open_user : sd_bus_open_system, 0);

    report_at(report, NULL, 0);
    if (r < 0 && connection->user_bus)
        return report_error(report, r, "cannot connect to the user bus: %s; start D-Bus",
                            strerror(-r));
    if (r < 0) {
        log_line(LOG_NOTICE,
                 "the system bus is not there yet (%s); the displays start without it, and "
                 "inverterctl works once it comes",
                 strerror(-r));
        reconnect(connection);
        return 0;
    }

    r = await_name(connection);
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
