#include "client.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "paths.h"

#include <stdlib.h>
#include <strings.h>

/* Three strikes, or someone typing a password, take longer than D-Bus's usual 25 s. */
#define TIMEOUT_US (5 * MINUTE)
#define CONNECT_POLL_US (50 * MSEC)
#define CONNECT_POLLS 60

struct method {
    const char *path;
    const char *interface;
    const char *member;
};

int client_connect(struct cli *cli)
{
    if (cli->bus)
        return EXIT_SUCCESS;

    const int r = cli->user ? sd_bus_open_user(&cli->bus) : sd_bus_open_system(&cli->bus);
    if (r < 0)
        return cli_fail(EXIT_FAILURE,
                        "cannot connect to the %s bus: %s; check that D-Bus and inverterd are "
                        "running",
                        cli->user ? "user" : "system", strerror(-r));
    sd_bus_set_allow_interactive_authorization(cli->bus, true);
    return EXIT_SUCCESS;
}

static struct object_path chosen_path(const struct cli *cli)
{
    return display_path(cli->display ?: "auto");
}

int client_bad_reply(int result)
{
    return cli_fail(EXIT_FAILURE,
                    "cannot understand the daemon's reply: %s; restart inverterd, so "
                    "that both are one version",
                    strerror(-result));
}

struct absence client_explain_absence(const char *display)
{
    struct absence why;

    if (!display)
        TEXT_SET(why.text,
                 "no display is configured; run 'sudo inverterctl setup', or describe yours "
                 "in " CONFIG_FILE
                 ", check it with 'inverterctl check-config', then run 'inverterctl reload'. If "
                 "setup is running now, wait for it to end");
    else if (strcasecmp(display, ALL_DISPLAYS) == 0)
        TEXT_SET(why.text,
                 "this takes one display, and none is named '%s'; 'inverterctl list' shows them",
                 display);
    else
        TEXT_SET(why.text, "there is no display '%.64s'; 'inverterctl list' shows them", display);
    return why;
}

static int no_display(struct cli *cli)
{
    cli->display_is_absent = true;
    return cli_fail(EXIT_FAILURE, "%s", client_explain_absence(cli->display).text);
}

static bool has_no_owner(const sd_bus_error *error)
{
    return sd_bus_error_has_names(error, SD_BUS_ERROR_SERVICE_UNKNOWN,
                                  SD_BUS_ERROR_NAME_HAS_NO_OWNER);
}

static int explain(struct cli *cli, const sd_bus_error *error, int result)
{
    if (has_no_owner(error))
        return cli_fail(EXIT_FAILURE, "inverterd is not running on the %s bus; %s",
                        cli->user ? "user" : "system",
                        cli->user ? "start it with 'inverterd --user'"
                                  : "see why with 'systemctl status inverterd', and start it with "
                                    "'systemctl start inverterd'");
    if (sd_bus_error_has_name(error, SD_BUS_ERROR_UNKNOWN_OBJECT))
        return no_display(cli);
    if (!error->message)
        return cli_fail(EXIT_FAILURE, "cannot reach inverterd: %s", strerror(-result));

    for (const char *line = error->message; *line;) {
        const size_t length = strcspn(line, "\n");

        cli_fail(0, "%.*s", (int)length, line);
        line += length + (line[length] == '\n');
    }
    return sd_bus_error_has_name(error, SD_BUS_ERROR_INVALID_ARGS) ? EXIT_USAGE : EXIT_FAILURE;
}

/* At boot the daemon starts before D-Bus, and takes its name a moment after the bus has come. */
static bool daemon_is_connecting(const struct cli *cli, const sd_bus_error *error)
{
    CLEANUP(freep) char *state = NULL;

    return !cli->user && has_no_owner(error) &&
           sd_bus_get_property_string(cli->bus, "org.freedesktop.systemd1",
                                      "/org/freedesktop/systemd1/unit/inverterd_2eservice",
                                      "org.freedesktop.systemd1.Unit", "ActiveState", NULL,
                                      &state) >= 0 &&
           text_equal(state, "active");
}

static int call_once(struct cli *cli, struct method method, sd_bus_message **reply,
                     sd_bus_error *error, const char *types, va_list arguments)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *call = NULL;
    int r = sd_bus_message_new_method_call(cli->bus, &call, BUS_NAME, method.path, method.interface,
                                           method.member);
    va_list copy;

    /* A query must never start the daemon, and so light a lamp. */
    if (r >= 0)
        r = sd_bus_message_set_auto_start(call, false);
    va_copy(copy, arguments);
    if (r >= 0)
        r = sd_bus_message_appendv(call, types, copy);
    va_end(copy);
    return r < 0 ? r : sd_bus_call(cli->bus, call, TIMEOUT_US, error, reply);
}

static int call_with(struct cli *cli, struct method method, sd_bus_message **reply,
                     const char *types, va_list arguments)
{
    CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;

    cli->display_is_absent = false;
    if (client_connect(cli) != EXIT_SUCCESS)
        return EXIT_FAILURE;
    if (!sd_bus_object_path_is_valid(method.path))
        return no_display(cli);

    int r = call_once(cli, method, reply, &error, types, arguments);
    for (int polls = 0; daemon_is_connecting(cli, &error); polls++) {
        if (polls == CONNECT_POLLS)
            return cli_fail(EXIT_FAILURE, "inverterd is running, but is not on the system bus; see "
                                          "why with 'journalctl -u inverterd'");
        sd_bus_error_free(&error);
        usleep(CONNECT_POLL_US);
        r = call_once(cli, method, reply, &error, types, arguments);
    }
    return r < 0 ? explain(cli, &error, r) : EXIT_SUCCESS;
}

static int call(struct cli *cli, struct method method, sd_bus_message **reply, const char *types,
                ...)
{
    va_list arguments;

    va_start(arguments, types);
    const int status = call_with(cli, method, reply, types, arguments);
    va_end(arguments);
    return status;
}

int client_call(struct cli *cli, const char *member, sd_bus_message **reply, const char *types, ...)
{
    const struct object_path path = chosen_path(cli);
    va_list arguments;

    va_start(arguments, types);
    const int status = call_with(cli, (struct method){path.text, DISPLAY_INTERFACE, member}, reply,
                                 types, arguments);
    va_end(arguments);
    return status;
}

int client_call_manager(struct cli *cli, const char *member, const char *types, ...)
{
    va_list arguments;

    va_start(arguments, types);
    const int status = call_with(cli, (struct method){MANAGER_PATH, MANAGER_INTERFACE, member},
                                 NULL, types, arguments);
    va_end(arguments);
    return status;
}

int client_read_number(struct cli *cli, const char *property, double *number)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    const struct object_path path = chosen_path(cli);
    const int status = call(cli, (struct method){path.text, PROPERTIES_INTERFACE, "Get"}, &reply,
                            "ss", DISPLAY_INTERFACE, property);
    const int r = status == EXIT_SUCCESS ? sd_bus_message_read(reply, "v", "d", number) : 0;

    return r < 0 ? client_bad_reply(r) : status;
}

static int read_properties(struct cli *cli, const char *path, const char *interface,
                           struct values *values)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    const int status =
        call(cli, (struct method){path, PROPERTIES_INTERFACE, "GetAll"}, &reply, "s", interface);
    const int r = status == EXIT_SUCCESS ? values_read(values, reply) : 0;

    return r < 0 ? client_bad_reply(r) : status;
}

int client_read_manager(struct cli *cli, struct values *values)
{
    return read_properties(cli, MANAGER_PATH, MANAGER_INTERFACE, values);
}

int client_read_display(struct cli *cli, struct values *values)
{
    return read_properties(cli, chosen_path(cli).text, DISPLAY_INTERFACE, values);
}

static int read_interfaces(sd_bus_message *reply, struct displays *displays)
{
    int r = sd_bus_message_enter_container(reply, 'a', "{sa{sv}}");

    while (r >= 0 && (r = sd_bus_message_enter_container(reply, 'e', "sa{sv}")) > 0) {
        const char *interface;

        r = sd_bus_message_read(reply, "s", &interface);
        if (r >= 0)
            r = text_equal(interface, DISPLAY_INTERFACE) && displays->count < DISPLAYS_MAX
                    ? values_read(&displays->of[displays->count++], reply)
                    : sd_bus_message_skip(reply, "a{sv}");
        if (r >= 0)
            r = sd_bus_message_exit_container(reply);
    }
    return r < 0 ? r : sd_bus_message_exit_container(reply);
}

static int by_name(const void *a, const void *b)
{
    return strverscmp(values_text(a, "Name"), values_text(b, "Name"));
}

int client_read_all(struct cli *cli, struct displays *displays)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    const struct method method = {MANAGER_PATH, "org.freedesktop.DBus.ObjectManager",
                                  "GetManagedObjects"};

    if (cli->display)
        return client_read_display(cli, &displays->of[displays->count++]);
    const int status = call(cli, method, &reply, "");
    if (status != EXIT_SUCCESS)
        return status;

    int r = sd_bus_message_enter_container(reply, 'a', "{oa{sa{sv}}}");
    while (r >= 0 && (r = sd_bus_message_enter_container(reply, 'e', "oa{sa{sv}}")) > 0) {
        r = sd_bus_message_skip(reply, "o");
        if (r >= 0)
            r = read_interfaces(reply, displays);
        if (r >= 0)
            r = sd_bus_message_exit_container(reply);
    }
    if (r < 0)
        return client_bad_reply(r);
    qsort(displays->of, displays->count, sizeof(displays->of[0]), by_name);
    return displays->count > 0 ? EXIT_SUCCESS : no_display(cli);
}

void displays_deinit(struct displays *displays)
{
    for (size_t i = 0; i < displays->count; i++)
        values_deinit(&displays->of[i]);
    displays->count = 0;
}
