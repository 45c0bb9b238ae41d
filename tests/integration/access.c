/*
 * Authorisation and sleep, with the test standing in for polkit and logind on the private bus.
 * The guest tests do the same with the real ones.
 */
#include "support/service.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <unistd.h>

#define NOBODY 65534

static sd_bus_message *pending_call;
static const char *inhibitors = "";

static int on_call(sd_bus_message *call, void *context UNUSED, sd_bus_error *error UNUSED)
{
    if (sd_bus_message_is_method_call(call, PROPERTIES_INTERFACE, "Get"))
        return sd_bus_reply_method_return(call, "v", "s", inhibitors) < 0 ? -EIO : 1;
    if (pending_call)
        return 0;
    pending_call = sd_bus_message_ref(call);
    return 1;
}

static void forget_call(void)
{
    pending_call = sd_bus_message_unref(pending_call);
}

static void stand_in_for(const char *name, const char *path)
{
    bus_start();
    ck_assert_int_ge(sd_bus_add_object(service_bus, NULL, path, on_call, NULL), 0);
    ck_assert_int_ge(sd_bus_request_name(service_bus, name, 0), 0);
    test_at_end(forget_call);
}

static sd_bus_message *await_call(const char *member)
{
    forget_call();
    while (!pending_call)
        if (sd_bus_process(service_bus, NULL) == 0)
            sd_bus_wait(service_bus, UINT64_MAX);
    ck_assert_str_eq(sd_bus_message_get_member(pending_call), member);
    return pending_call;
}

/* The bus takes a client's user id as it connects. */
static sd_bus *open_as_nobody(void)
{
    ck_assert_int_eq(seteuid(NOBODY), 0);
    sd_bus *bus = bus_open();
    const char *name;

    ck_assert_int_ge(sd_bus_get_unique_name(bus, &name), 0);
    ck_assert_int_eq(seteuid(0), 0);
    return bus;
}

static void stand_in_for_polkit(void)
{
    stand_in_for("org.freedesktop.PolicyKit1", "/org/freedesktop/PolicyKit1/Authority");
}

/* Only root can be a second user. */
#define AS_ROOT (geteuid() == 0)

TEST_EACH(without_polkit_another_user_may_only_read, AS_ROOT)
{
    struct call call;

    service_start("--simulate");
    CLEANUP(sd_bus_close_unrefp) sd_bus *bus = open_as_nobody();
    call_begin(&call, bus, "SetBrightness", "du", 10.0, 0);
    ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_ACCESS_DENIED);
    call_begin(&call, bus, "TogglePower", "");
    ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_ACCESS_DENIED);
    call_begin(&call, bus, "GetTrace", "");
    ck_assert_str_eq(call_end(&call), "");
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
}

TEST_EACH(a_waiting_prompt_delays_no_sequence_and_its_answer_decides, AS_ROOT * 2)
{
    struct call call;

    stand_in_for_polkit();
    service_start("--simulate");
    CLEANUP(sd_bus_close_unrefp) sd_bus *bus = open_as_nobody();
    call_begin(&call, bus, "SetBrightness", "du", 10.0, 0);
    sd_bus_message *question = await_call("CheckAuthorization");
    ctl("on");
    ctl("off");
    sd_bus_reply_method_return(question, "(bba{ss})", _i, false, 0);
    sd_bus_flush(service_bus);
    ck_assert_str_eq(call_end(&call), _i ? "" : SD_BUS_ERROR_ACCESS_DENIED);
    ck_assert_str_eq(property("lcd", "Brightness"), _i ? "10" : "80");
}

TEST_EACH(waiting_requests_are_bounded_and_leave_with_their_caller, AS_ROOT)
{
    static struct call calls[257];

    stand_in_for_polkit();
    service_start("--simulate");
    sd_bus *bus = open_as_nobody();
    for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
        call_begin(&calls[i], bus, "SetBrightness", "du", 10.0, 0);
    ck_assert_str_eq(call_end(&calls[256]), SD_BUS_ERROR_LIMITS_EXCEEDED);

    CLEANUP(sd_bus_message_unrefp)
    sd_bus_message *question = sd_bus_message_ref(await_call("CheckAuthorization"));
    sd_bus_close_unref(bus);
    await_call("CancelCheckAuthorization");
    sd_bus_reply_method_return(question, "(bba{ss})", true, false, 0);
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
    assert_contains(service_stop(), "dropped SetBrightness and 255 more");
}

TEST(a_call_from_a_caller_who_has_already_left_is_dropped_and_logged)
{
    service_start("--simulate");
    /* Stopped, the daemon cannot ask who this is until the caller has gone. */
    kill(service_daemon.pid, SIGSTOP);
    sd_bus *bus = bus_open();
    const char *name;
    struct call call;
    ck_assert_int_ge(sd_bus_get_unique_name(bus, &name), 0);
    name = test_format("%s", name);
    call_begin(&call, bus, "SetBrightness", "du", 10.0, 0);
    sd_bus_close_unref(bus);
    while (sd_bus_get_name_creds(service_bus, name, 0, NULL) >= 0)
        continue;
    kill(service_daemon.pid, SIGCONT);

    /* A later caller is identified after the earlier one. */
    ctl("on");
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
    const char *log = service_stop();
    assert_contains(log, test_format("dropped SetBrightness from %s", name));
    assert_contains(log, "dbus-send --print-reply");
}

static void prepare_for_sleep(bool sleeping)
{
    sd_bus_emit_signal(service_bus, "/org/freedesktop/login1", "org.freedesktop.login1.Manager",
                       "PrepareForSleep", "b", sleeping);
    sd_bus_flush(service_bus);
}

TEST(the_inhibitor_is_held_until_the_panel_is_down_and_taken_again_on_resume)
{
    int ends[2];

    stand_in_for("org.freedesktop.login1", "/org/freedesktop/login1");
    service_start("--simulate");
    ck_assert_int_eq(pipe2(ends, O_CLOEXEC), 0);
    sd_bus_reply_method_return(await_call("Inhibit"), "h", ends[1]);
    sd_bus_flush(service_bus);
    close(ends[1]);
    ctl("on");
    ctl("set-brightness", "37");
    ck_assert_int_eq(poll(&(struct pollfd){ends[0], POLLIN}, 1, 0), 0);

    prepare_for_sleep(true);
    ck_assert_int_eq(poll(&(struct pollfd){ends[0], POLLIN}, 1, -1), 1);
    ck_assert_str_eq(property("lcd", "State"), "off");
    ctl_refuses(1, "going to sleep", "on");

    prepare_for_sleep(false);
    await_call("Inhibit");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Brightness"), "37");
}

TEST(idle_inhibitors_are_followed_from_the_start_until_logind_goes)
{
    inhibitors = "sleep:idle";
    stand_in_for("org.freedesktop.login1", "/org/freedesktop/login1");
    service_start("--simulate");
    await_property("lcd", "IdleInhibited", "1");

    for (int i = 0; i < 2; i++) {
        inhibitors = i ? "idle" : "handle-lid-switch";
        sd_bus_emit_signal(service_bus, "/org/freedesktop/login1", PROPERTIES_INTERFACE,
                           "PropertiesChanged", "sa{sv}as", "org.freedesktop.login1.Manager", 0, 0);
        await_property("lcd", "IdleInhibited", i ? "1" : "0");
    }
    sd_bus_release_name(service_bus, "org.freedesktop.login1");
    await_property("lcd", "IdleInhibited", "0");
}

TEST(the_daemon_outlives_its_bus_and_reconnects)
{
    service_start("--simulate");
    ctl("on");
    bus_stop();
    bus_start();
    await_property("lcd", "State", "on");
    ctl("set-brightness", "5");
    ck_assert_str_eq(service_edges("lcd"), "vdd- video- lamp- vdd+ video+ lamp+");
}

TEST_EACH(only_root_may_try_a_config_and_polkit_is_not_asked, AS_ROOT)
{
    CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;

    /* Nothing answers for polkit here, so a question to it would hang this call. */
    stand_in_for_polkit();
    service_start("--simulate");
    CLEANUP(sd_bus_close_unrefp) sd_bus *bus = open_as_nobody();
    sd_bus_call_method(bus, BUS_NAME, MANAGER_PATH, MANAGER_INTERFACE, "TryConfig", &error, NULL,
                       "ss", "", "lcd");
    ck_assert_pstr_eq(error.name, SD_BUS_ERROR_ACCESS_DENIED);
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
}
