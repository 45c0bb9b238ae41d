#include "support/service.h"

#include "base/cleanup.h"

#include <inttypes.h>
#include <poll.h>
#include <signal.h>
#include <sys/socket.h>
#include <sys/un.h>

#define TIMEOUT_US (60 * SECOND)

struct process service_daemon;
sd_bus *service_bus;
static struct process bus_daemon;
static sd_bus_slot *signals;

static void finish(void)
{
    if (service_daemon.pid)
        service_stop();
    bus_stop();
}

sd_bus *bus_open(void)
{
    sd_bus *bus = NULL;

    ck_assert_int_ge(sd_bus_open_system(&bus), 0);
    return bus;
}

static int on_signal(sd_bus_message *message UNUSED, void *context UNUSED,
                     sd_bus_error *error UNUSED)
{
    return 0;
}

void bus_start(void)
{
    if (bus_daemon.pid)
        return;

    const char *address = getenv("DBUS_SYSTEM_BUS_ADDRESS");
    bus_daemon = process_start(ARGV("dbus-daemon", "--nofork", "--print-address", "--config-file",
                                    SOURCE_DIR "/tests/support/bus.conf", "--address", address));
    process_await_line(&bus_daemon, "unix:");
    service_bus = bus_open();
    ck_assert_int_ge(sd_bus_add_match(service_bus, &signals, "type=signal", on_signal, NULL), 0);
    test_at_end(finish);
}

void service_ignore_signals(void)
{
    signals = sd_bus_slot_unref(signals);
}

void bus_stop(void)
{
    service_ignore_signals();
    service_bus = sd_bus_close_unref(service_bus);
    if (bus_daemon.pid)
        process_finish(&bus_daemon, SIGTERM);
}

int notify_socket_open(void)
{
    const int fd = socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    struct sockaddr_un address = {AF_UNIX};

    TEXT_SET(address.sun_path, "%s", scratch_path("notify"));
    unlink(address.sun_path);
    ck_assert_int_eq(bind(fd, (struct sockaddr *)&address, sizeof(address)), 0);
    return fd;
}

void service_start_with(const char *const *argv)
{
    bus_start();
    service_start_without_bus(argv, "READY=1");
}

void service_start_without_bus(const char *const *argv, const char *notification)
{
    CLEANUP(closep) const int fd = notify_socket_open();
    const char *command[16] = {"env", test_format("NOTIFY_SOCKET=%s", scratch_path("notify"))};
    char message[512] = "";

    for (size_t i = 0; argv[i]; i++) {
        ck_assert_uint_lt(i + 3, ARRAY_SIZE(command));
        command[i + 2] = argv[i];
    }
    service_daemon = process_start(command);

    while (!strstr(message, notification)) {
        struct pollfd events[] = {{fd, POLLIN}, {fileno(service_daemon.output), POLLIN}};

        ck_assert_int_gt(poll(events, 2, -1), 0);
        EXPECT(events[0].revents, "the daemon exited: %s", process_finish(&service_daemon, 0).err);
        const ssize_t length = recv(fd, message, sizeof(message) - 1, 0);
        message[MAX(length, 0)] = '\0';
    }
}

const char *service_simulate(const char *config)
{
    const char *path = scratch_write("inverterd.conf", config);

    service_start("--simulate", "--config", path);
    return path;
}

const char *service_stop(void)
{
    const struct result result = process_finish(&service_daemon, SIGTERM);

    ck_assert_msg(result.status == 0, "the daemon exited with %d: %.2000s", result.status,
                  result.err);
    assert_lacks(result.err, "safety rule");
    return result.err;
}

const char *ctl_output(struct result result)
{
    ck_assert_msg(result.status == 0, "it exited with %d: %.2000s", result.status, result.err);
    return result.out;
}

void ctl_check_refusal(struct result result, int status, const char *cause)
{
    assert_contains(result.err, cause);
    ck_assert_int_eq(result.status, status);
    ck_assert_str_eq(result.out, "");
}

/* NULL if there is no such display, or no daemon. */
static const char *try_property(const char *display, const char *name)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    union {
        const char *s;
        double d;
        uint64_t t;
        uint32_t u;
    } value = {0};
    const char *type;

    if (sd_bus_call_method(service_bus, BUS_NAME, display_path(display).text, PROPERTIES_INTERFACE,
                           "Get", NULL, &reply, "ss", DISPLAY_INTERFACE, name) < 0)
        return NULL;
    ck_assert_int_gt(sd_bus_message_peek_type(reply, NULL, &type), 0);
    ck_assert_int_gt(sd_bus_message_enter_container(reply, 'v', type), 0);
    if (text_equal(type, "as")) {
        const char *list = "";

        sd_bus_message_enter_container(reply, 'a', "s");
        while (sd_bus_message_read(reply, "s", &value.s) > 0)
            list = test_format("%s%s\n", list, value.s);
        return list;
    }
    ck_assert_int_gt(sd_bus_message_read_basic(reply, *type, &value), 0);
    if (*type == 's')
        return test_format("%s", value.s);
    if (*type == 'd')
        return test_format("%.10g", value.d);
    return test_format("%" PRIu64, *type == 't' ? value.t : value.u);
}

const char *property(const char *display, const char *name)
{
    const char *value = try_property(display, name);

    EXPECT(value, "cannot read %s of %s", name, display);
    return value;
}

double property_number(const char *display, const char *name)
{
    return strtod(property(display, name), NULL);
}

void await_property(const char *display, const char *name, const char *value)
{
    for (const char *now; !(now = try_property(display, name)) || !text_equal(now, value);) {
        while (sd_bus_process(service_bus, NULL) == 0)
            EXPECT(sd_bus_wait(service_bus, TIMEOUT_US) > 0, "%s stays '%s', not '%s': %.2000s",
                   name, now ?: "unreadable", value, test_read_file(service_daemon.errors_path));
        while (sd_bus_process(service_bus, NULL) > 0)
            continue;
    }
}

const char *many_displays(int count)
{
    const char *config = "";

    for (int i = 0; i < count; i++) {
        const struct board_kind kind = {i % LQ104, (i + CARD_MAX8759) % CARD_PWM_FILTERED, i % 3};

        config = test_format("%s%s", config, board_section(kind, test_format("d%d", i), "").text);
    }
    return config;
}

void service_fill_traces(int count)
{
    for (int i = 0; i < count; i++) {
        const char *name = test_format("d%d", i);

        ctl("--display", name, "on");
        for (int change = 0; change < TRACE_LENGTH; change++)
            EXPECT(sd_bus_call_method(service_bus, BUS_NAME, display_path(name).text,
                                      DISPLAY_INTERFACE, "SetBrightness", NULL, NULL, "du",
                                      change % 2 * 100.0, 0) >= 0,
                   "a call failed");
    }
}

const struct service_trace *service_trace(const char *display)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    static struct service_trace trace;
    const char *name;
    uint64_t time_us;
    uint32_t value;

    ck_assert_int_ge(sd_bus_call_method(service_bus, BUS_NAME, display_path(display).text,
                                        DISPLAY_INTERFACE, "GetTrace", NULL, &reply, ""),
                     0);
    sd_bus_message_enter_container(reply, 'a', "(tsu)");
    trace.count = 0;
    while (sd_bus_message_read(reply, "(tsu)", &time_us, &name, &value) > 0)
        trace.changes[trace.count++] = change_of(signal_from_name(name), value, time_us);
    return &trace;
}

const char *service_edges(const char *display)
{
    const struct service_trace *trace = service_trace(display);
    const char *edges = "";

    for (const struct change *c = trace->changes; c < trace->changes + trace->count; c++)
        if (c->signal != SIGNAL_CODE)
            edges = test_format("%s%s%s%c", edges, *edges ? " " : "", signal_name(c->signal),
                                c->value ? '+' : '-');
    return edges;
}

struct process signal_monitor_start(const char *const *argv)
{
    struct process monitor = process_start(argv);
    /* Neither tool says when it has subscribed, so cause signals until one is printed. */
    struct process requests =
        process_start(ARGV("sh", "-c", "while \"$0\" set-brightness +0; do :; done", INVERTERCTL));

    process_await_line(&monitor, "BrightnessChanged");
    process_finish(&requests, SIGTERM);
    return monitor;
}

static int on_reply(sd_bus_message *reply, void *context, sd_bus_error *error UNUSED)
{
    ((struct call *)context)->reply = sd_bus_message_ref(reply);
    return 0;
}

void call_begin(struct call *call, sd_bus *bus, const char *member, const char *types, ...)
{
    va_list arguments;

    *call = (struct call){bus, NULL};
    va_start(arguments, types);
    const int r = sd_bus_call_method_asyncv(bus, NULL, BUS_NAME, LCD_PATH, DISPLAY_INTERFACE,
                                            member, on_reply, call, types, arguments);
    va_end(arguments);
    ck_assert_int_ge(r, 0);
    ck_assert_int_ge(sd_bus_flush(bus), 0);
}

const char *call_end(struct call *call)
{
    while (!call->reply)
        if (sd_bus_process(call->bus, NULL) == 0)
            sd_bus_wait(call->bus, TIMEOUT_US);

    const sd_bus_error *error = sd_bus_message_get_error(call->reply);
    const char *name = test_format("%s", error ? error->name : "");
    call->reply = sd_bus_message_unref(call->reply);
    return name;
}
