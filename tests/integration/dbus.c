/* The D-Bus interface, through sd-bus and through the stock tools. */
#include "base/cleanup.h"
#include "support/service.h"

#include <math.h>
#include <signal.h>
#include <sys/socket.h>

#define tool(...) ctl_output(process_run(ARGV(__VA_ARGS__)))

TEST(busctl_introspects_and_sets_brightness)
{
    service_start("--simulate");
    const char *members = tool("busctl", "introspect", BUS_NAME, LCD_PATH);
    assert_contains(members, ".SetBrightness");
    assert_contains(members, ".BrightnessChanged");
    assert_contains(members, "\"auo-b141xg09-v2\"");
    assert_contains(tool("busctl", "tree", BUS_NAME), LCD_PATH);

    struct process monitor =
        signal_monitor_start(ARGV("busctl", "monitor", "--json=short", BUS_NAME));
    ck_assert_str_eq(tool("busctl", "call", BUS_NAME, DISPLAYS_PATH "/auto", DISPLAY_INTERFACE,
                          "SetBrightness", "du", "42.5", "0"),
                     "d 42.5\n");
    assert_contains(process_await_line(&monitor, "\"Brightness\":{\"type\":\"d\",\"data\":4.25"),
                    "PropertiesChanged");
    process_finish(&monitor, SIGTERM);
}

TEST(gdbus_introspects_sets_brightness_and_sees_the_change)
{
    service_start("--simulate");
    assert_contains(
        tool("gdbus", "introspect", "--system", "-d", BUS_NAME, "-o", MANAGER_PATH, "-r"),
        "SetBrightness(in  d percent");
    const char *objects = tool("gdbus", "call", "--system", "-d", BUS_NAME, "-o", MANAGER_PATH,
                               "-m", "org.freedesktop.DBus.ObjectManager.GetManagedObjects");
    assert_contains(objects, LCD_PATH);
    assert_lacks(objects, "/auto");

    struct process monitor = gdbus_monitor();
    ck_assert_str_eq(tool("gdbus", "call", "--system", "-d", BUS_NAME, "-o", LCD_PATH, "-m",
                          DISPLAY_INTERFACE ".SetBrightness", "25", "0"),
                     "(25.0,)\n");
    assert_contains(process_await_line(&monitor, "'Brightness': <25.0>"), "PropertiesChanged");
    process_await_line(&monitor, "BrightnessChanged (25.0, 'user')");
    process_finish(&monitor, SIGTERM);
}

TEST(bad_arguments_get_a_named_error_and_change_nothing)
{
    static const double bad[] = {NAN, INFINITY, -INFINITY, -0.1, 100.1};
    struct call call;

    service_start("--simulate");
    for (size_t i = 0; i < ARRAY_SIZE(bad); i++) {
        call_begin(&call, service_bus, "SetBrightness", "du", bad[i], 0);
        ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_INVALID_ARGS);
    }
    call_begin(&call, service_bus, "StepBrightness", "du", (double)INFINITY, 0);
    ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_INVALID_ARGS);
    call_begin(&call, service_bus, "SetBrightness", "du", 10.0, UINT32_MAX);
    ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_INVALID_ARGS);
    call_begin(&call, service_bus, "SetBrightness", "s", "10");
    ck_assert_str_eq(call_end(&call), SD_BUS_ERROR_INVALID_ARGS);
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
}

TEST(a_later_request_overrides_one_that_waits)
{
    struct call on, off;

    service_simulate(board_section(board_numbered(0), "lcd", "t5 = 10 s\nstart = off\n").text);
    call_begin(&on, service_bus, "SetPower", "b", true);
    call_begin(&off, service_bus, "SetPower", "b", false);
    ck_assert_str_eq(call_end(&on), ERROR_OVERRIDDEN);
    ck_assert_str_eq(call_end(&off), "");
}

TEST(a_step_starts_from_the_target_of_a_fade)
{
    service_start("--simulate");
    ctl("set-brightness", "10", "--fade", "3600000");
    ctl("set-brightness", "+5");
    ck_assert_str_eq(property("lcd", "OutputBrightness"), "15");
}

TEST(the_last_of_a_new_callers_burst_lands)
{
    static struct call calls[2000];

    service_start("--simulate");
    ctl("on");
    /* Stopped, the daemon cannot ask who this is until the whole burst is in its queue. */
    CLEANUP(sd_bus_close_unrefp) sd_bus *bus = bus_open();
    kill(service_daemon.pid, SIGSTOP);
    for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
        call_begin(&calls[i], bus, "SetBrightness", "du", (double)i / 100, 0);
    kill(service_daemon.pid, SIGCONT);
    for (size_t i = 0; i < ARRAY_SIZE(calls); i++)
        ck_assert_str_eq(call_end(&calls[i]), "");
    ck_assert_str_eq(property("lcd", "OutputBrightness"), "19.99");
}

TEST(a_trial_with_no_display_does_not_tell_systemd_to_run_setup)
{
    char status[512] = "";

    service_start("--simulate");
    await_property("lcd", "State", "on");
    CLEANUP(closep) const int fd = notify_socket_open();
    ck_assert_int_ge(sd_bus_call_method(service_bus, BUS_NAME, MANAGER_PATH, MANAGER_INTERFACE,
                                        "TryConfig", NULL, NULL, "ss", "", "setup"),
                     0);
    while (!strstr(status, "setup")) {
        memset(status, 0, sizeof(status));
        ck_assert_int_gt(recv(fd, status, sizeof(status) - 1, 0), 0);
    }
    ck_assert_str_eq(status, "STATUS=No display is running while 'inverterctl setup' is under way");
}
