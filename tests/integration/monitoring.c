/* watch, status, the log and metrics, through the real programs. */
#include "support/service.h"

#include <signal.h>

TEST(watch_prints_each_change_through_a_fault_and_a_restart)
{
    service_start("--simulate=auo-b141xg09-v5");
    ctl("on");
    struct process watch = process_start(ARGV(INVERTERCTL, "watch"));
    ck_assert_str_eq(process_await_line(&watch, ""), "lcd: on, 80 %\n");
    ctl("set-brightness", "30");
    ctl("set-brightness", "31");
    ck_assert_str_eq(process_await_line(&watch, ""), "lcd: on, 30 %\n");
    ck_assert_str_eq(process_await_line(&watch, ""), "lcd: on, 31 %\n");
    ctl("simulate", "overheat");
    ck_assert_str_eq(process_await_line(&watch, ""), "lcd: fault (temperature), 31 %\n");
    ctl("simulate", "none");
    process_await_line(&watch, "lcd: on, 31 %");
    assert_contains(service_stop(), "temperature has cleared");
    service_start("--simulate");
    process_await_line(&watch, "lcd: on, 80 %");
    process_finish(&watch, SIGTERM);
}

TEST(status_says_what_the_board_cannot_see_and_which_sensor_has_failed)
{
    service_start("--simulate");
    assert_contains(ctl("status"),
                    "Cannot see   strike-failure, lamp-out, overcurrent, read-back\n");
    ctl_refuses(2, "open-lamp, lamp-out", "simulate", "meteor");
    ctl("simulate", "sensor-failure");
    await_property("lcd", "Warnings", "temperature_sensor has failed: Input/output error\n");
    assert_contains(ctl("status", "--json"), "\"temperature_c\": null");
    assert_contains(property("lcd", "Unobserved"), "temperature");
    assert_lacks(ctl("metrics"), "inverterd_temperature_celsius{");
}

TEST(status_shows_what_was_read_and_what_cannot_be_verified)
{
    service_start("--simulate");
    ctl("on");
    assert_contains(ctl("status"), "Read back    vdd=1, video=1, lamp=1\n  Unverified   code\n");
    ck_assert_double_ge(property_number("lcd", "TemperatureAgeS"), 0);
    assert_contains(ctl("status", "--json"), "\"current_age_s\": null");

    ctl("simulate", "stuck-lines");
    ctl_refuses(1, "lamp_gpio: what is read back differs from what was written", "off");
    ck_assert_str_eq(property("lcd", "ReadBack"), "vdd=1\nvideo=1\nlamp=1\n");
    ctl("simulate", "none");
    await_property("lcd", "ReadBack", "vdd=0\nvideo=0\nlamp=0\n");
}

TEST(a_raised_floor_shows_in_the_limits_the_warnings_and_the_log)
{
    service_simulate(board_section((struct board_kind){XG09_V5, CARD_PWM_AMPLITUDE, RAILS_PLAIN},
                                   "lcd", "poll_interval = 100 ms\nmax_current = 5 mA\n")
                         .text);
    ctl("on");
    ctl("set-brightness", "0");
    ck_assert_str_ne(property("lcd", "FloorCode"), property("lcd", "CeilingCode"));
    ctl("simulate", "low-current");
    await_property("lcd", "FloorCode", property("lcd", "CeilingCode"));
    assert_contains(property("lcd", "Warnings"), "the lamp drew less than 4 mA");
    assert_contains(service_stop(), "the floor is raised");
}

TEST(repeats_are_rate_limited_in_the_log)
{
    service_simulate(board_section((struct board_kind){XG09_V5, CARD_BYTE_READABLE, RAILS_PLAIN},
                                   "lcd", "poll_interval = 100 ms\n")
                         .text);
    ctl("on");
    for (int i = 1; i <= 8; i++) {
        ctl("simulate", "inverter-reset");
        await_property("lcd", "Corrections", test_format("%d", i));
    }
    int lines = 0;
    for (const char *log = service_stop(); (log = strstr(log, "put right")); log++)
        lines++;
    ck_assert_int_eq(lines, 5);
}

TEST(metrics_are_in_base_units)
{
    service_start("--simulate=auo-b141xg09-v5");
    ctl("set-brightness", "100");
    ctl("on");
    const char *metrics = ctl("metrics");
    assert_contains(metrics, "inverterd_lamp_current_amperes{display=\"lcd\"} 0.006\n");
    assert_contains(metrics, "inverterd_state{display=\"lcd\",state=\"on\"} 1\n");
    assert_contains(metrics, "inverterd_fault{display=\"lcd\",fault=\"lamp-out\"} 0\n");
    assert_contains(metrics, "inverterd_lamp_strikes_total{display=\"lcd\"} 1\n");
}
