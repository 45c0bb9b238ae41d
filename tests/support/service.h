/* The real daemon on a private bus, which stands in for both the system bus and the user bus. */
#pragma once

#include "base/dbus.h"
#include "core/trace.h"
#include "support/boards.h"
#include "support/process.h"
#include "support/test.h"

#include <systemd/sd-bus.h>

#define LCD_PATH DISPLAYS_PATH "/lcd"

extern struct process service_daemon;
/* The test's own connection. */
extern sd_bus *service_bus;

/* Starts the bus unless it is running. Whatever still runs when the test ends is stopped. */
void bus_start(void);
void bus_stop(void);
/* A further connection, which the caller closes. */
sd_bus *bus_open(void);

/* Returns when the daemon has said that it is ready. */
#define service_start(...) service_start_with(ARGV(INVERTERD, __VA_ARGS__))
void service_start_with(const char *const *argv);
/* Leaves the bus to a later bus_start(). Returns once the daemon has sent systemd `notification`.
 */
void service_start_without_bus(const char *const *argv, const char *notification);
/* Returns a socket that gets what the daemon tells systemd from now on. */
int notify_socket_open(void);
/* Writes the config to a scratch file, whose path it returns, and simulates it. */
const char *service_simulate(const char *config);
/* SIGTERM. The daemon must exit with 0, and have broken no safety rule. Returns its log. */
const char *service_stop(void);

#define ctl_run(...) (bus_start(), process_run(ARGV(INVERTERCTL, __VA_ARGS__)))
/* It must succeed. Gives its output. */
#define ctl(...) ctl_output(ctl_run(__VA_ARGS__))
const char *ctl_output(struct result result);
/* It must exit with `status`, print nothing, and name `cause` on standard error. */
#define ctl_refuses(status, cause, ...) ctl_check_refusal(ctl_run(__VA_ARGS__), status, cause)
void ctl_check_refusal(struct result result, int status, const char *cause);

/* A property of a display, as text. */
const char *property(const char *display, const char *name);
double property_number(const char *display, const char *name);
/* Waits, on the daemon's signals, for the property to have that value. */
void await_property(const char *display, const char *name, const char *value);
/* For a test that floods the daemon, and would only queue its signals. */
void service_ignore_signals(void);

/* A config with the displays d0, d1 and so on, on many kinds of board. */
const char *many_displays(int count);
/* Lights that many of those, and changes their levels until their traces are full. */
void service_fill_traces(int count);

/* The result lasts until the next call. */
const struct service_trace {
    size_t count;
    struct change changes[TRACE_LENGTH + SIGNAL_COUNT];
} * service_trace(const char *display);
/* The rails' changes in a display's trace, as "vdd- video- lamp- vdd+". */
const char *service_edges(const char *display);

/* Starts a program that prints the daemon's signals, and returns once it is hearing them. */
struct process signal_monitor_start(const char *const *argv);
#define gdbus_monitor()                                                                            \
    signal_monitor_start(ARGV("gdbus", "monitor", "--system", "--dest", BUS_NAME))

/* A call that is under way. */
struct call {
    sd_bus *bus;
    sd_bus_message *reply;
};
void call_begin(struct call *call, sd_bus *bus, const char *member, const char *types, ...);
/* The name of the error, or "". */
const char *call_end(struct call *call);
