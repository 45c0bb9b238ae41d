#include "daemon/dbus/logind.h"

#include "base/cleanup.h"
#include "daemon/display/display.h"

#include <fcntl.h>

#define LOGIND "org.freedesktop.login1"
#define LOGIND_PATH "/org/freedesktop/login1"
#define LOGIND_MANAGER LOGIND ".Manager"

static void release(struct logind *logind)
{
    logind->request = sd_bus_slot_unref(logind->request);
    closep(&logind->inhibitor);
    logind->inhibitor = -1;
}

static int on_inhibited(sd_bus_message *reply, void *context, sd_bus_error *error UNUSED)
{
    struct daemon *daemon = context;
    int fd;

    release(&daemon->logind);
    if (!sd_bus_message_is_method_error(reply, NULL) && sd_bus_message_read(reply, "h", &fd) > 0)
        daemon->logind.inhibitor = fcntl(fd, F_DUPFD_CLOEXEC, 3);
    else if (!daemon->options.simulate)
        log_line(LOG_NOTICE, "logind gave no sleep inhibitor, so a suspend will not wait for the "
                             "panels to power down");
    logind_update(daemon);
    return 0;
}

static void set_sleeping(struct daemon *daemon, bool sleeping)
{
    struct logind *logind = &daemon->logind;

    logind->sleeping = sleeping;
    FOR_EACH_DISPLAY (display, daemon)
        display_override(display, OVERRIDE_SLEEP, sleeping);
    logind_update(daemon);
    if (!sleeping && daemon->bus && logind->inhibitor < 0 && !logind->request)
        sd_bus_call_method_async(daemon->bus, &logind->request, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
                                 "Inhibit", on_inhibited, daemon, "ssss", "sleep", "inverterd",
                                 "The panel must power down in order", "delay");
}

static int on_prepare(sd_bus_message *signal, void *daemon, sd_bus_error *error UNUSED)
{
    int sleeping;

    /* The bus checks the sender only of a broadcast. Anyone could address a signal to us. */
    if (!sd_bus_message_get_destination(signal) && sd_bus_message_read(signal, "b", &sleeping) > 0)
        set_sleeping(daemon, sleeping);
    return 0;
}

static int on_new_owner(sd_bus_message *signal, void *daemon, sd_bus_error *error UNUSED)
{
    const char *owner;

    if (!sd_bus_message_get_destination(signal) &&
        sd_bus_message_read(signal, "sss", NULL, NULL, &owner) > 0 && *owner)
        set_sleeping(daemon, false);
    return 0;
}

int logind_attach(struct daemon *daemon)
{
    if (daemon->options.user)
        return 0;

    int r = sd_bus_match_signal_async(daemon->bus, NULL, LOGIND, LOGIND_PATH, LOGIND_MANAGER,
                                      "PrepareForSleep", on_prepare, NULL, daemon);
    if (r >= 0)
        r = sd_bus_add_match_async(daemon->bus, NULL, OWNER_MATCH(LOGIND), on_new_owner, NULL,
                                   daemon);
    if (r >= 0)
        set_sleeping(daemon, false);
    return r;
}

void logind_detach(struct daemon *daemon)
{
    release(&daemon->logind);
    if (daemon->logind.sleeping)
        set_sleeping(daemon, false);
}

void logind_update(struct daemon *daemon)
{
    if (daemon->logind.sleeping && daemon_is_dark(daemon))
        release(&daemon->logind);
}
