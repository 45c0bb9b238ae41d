/* inverterctl against the daemon on the simulator. */
#include "support/example.h"
#include "support/service.h"

#include <signal.h>

TEST(on_and_off_return_when_the_sequence_has_finished)
{
    service_start("--simulate=auo-b141ew03-vb");
    ctl("on");
    assert_contains(ctl("status", "--json"), "\"state\": \"on\", \"fault\": null");
    ctl("lamp", "off");
    ck_assert_str_eq(property("lcd", "State"), "blanked");
    ctl("lamp", "on");
    assert_contains(ctl("--json", "off"), "\"state\": \"off\"");
    ctl_refuses(1, "inverterctl on", "lamp", "on");
    ck_assert_str_eq(service_edges("lcd"),
                     "vdd- video- lamp- vdd+ video+ lamp+ lamp- lamp+ lamp- video- vdd-");

    const char *diagram = ctl("trace");
    assert_contains(diagram, "T5  video to lamp");
    assert_contains(diagram, "ms   limit 0-50 ms         ok");
    assert_lacks(diagram, "SHORT");
    assert_contains(ctl("trace", "--vcd"), "$timescale 1us $end");
    assert_contains(ctl("trace", "--vcd"), "$var wire 1 # lamp $end");
    assert_contains(ctl("trace", "--json"), "\"signal\": \"vdd\", \"value\": 1}");
}

TEST(brightness_takes_every_documented_form)
{
    static const char *const steps[][2] = {
        {"40", "40\n"},    {"40.5%", "40.5\n"},  {"+5%", "45.5\n"}, {"5%+", "50.5\n"},
        {"-5%", "45.5\n"}, {"5%-", "40.5\n"},    {"+500", "100\n"}, {"0", "0\n"},
        {"-1%", "0\n"},    {"12,5 %", "12.5\n"},
    };

    service_start("--simulate=auo-b141xg09-v5");
    ctl("on");
    for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
        ck_assert_str_eq(ctl("set-brightness", steps[i][0]), "");
        ck_assert_str_eq(ctl("get-brightness"), steps[i][1]);
    }
    ctl("set-brightness", "120nits");
    ck_assert_str_eq(property("lcd", "Code"), "153");
    ctl("set-brightness", "4.5mA");
    ck_assert_double_eq_tol(property_number("lcd", "CurrentMa"), 4.5, 0.01);
    ck_assert_str_eq(ctl("set-brightness", "0", "--fade", "200", "--json"),
                     "{\"brightness\": 0}\n");
    await_property("lcd", "Code", "39");
}

TEST(bad_values_are_refused_by_name_and_change_nothing)
{
    static const char *const mistyped[] = {"nan", "inf",  "1e2",    "0x10", "4O",    "",    "%",
                                           "5%%", "+5%+", "+5nits", "40.",  "1.2.3", "+-5", "5 0"};

    service_start("--simulate=auo-b141xg09-v5");
    ctl("set-brightness", "33");
    for (size_t i = 0; i < ARRAY_SIZE(mistyped); i++)
        ctl_refuses(2, "is not a brightness", "set-brightness", mistyped[i]);
    ctl_refuses(2, "use 0-100 %", "set-brightness", "100.1");
    ctl_refuses(2, "2.35-6.00 mA", "set-brightness", "9mA");
    ctl_refuses(2, "31-200 nits", "set-brightness", "5nits");
    ctl_refuses(2, "is not a time", "set-brightness", "5", "--fade", "-1");
    ctl_refuses(2, "is not a time", "set-brightness", "5", "--fade=99999999999999999999");
    ctl_refuses(2, "did you mean 'status'", "stauts");
    ctl_refuses(2, "did you mean --json", "status", "--jsno");
    ctl_refuses(2, "did you mean --display", "status", "--dispaly=lcd");
    ctl_refuses(2, "'frobnicate'; --help lists them", "frobnicate");
    ctl_refuses(2, "'--colour'; --help lists them", "status", "--colour");
    ctl_refuses(2, "only with trace", "status", "--vcd");
    ctl_refuses(2, "too few arguments", "lamp");
    ctl_refuses(2, "too many arguments", "off", "now");
    ctl_refuses(1, "no display 'nope'", "--display", "nope", "status");
    ctl_refuses(1, "no display '\\x1b/'", "--display", "\x1b/", "off");
    ck_assert_str_eq(ctl("get-brightness"), "33\n");
}

TEST(limits_name_the_rule_that_set_them)
{
    service_start("--simulate=auo-b141xg09-v4", "--user");
    assert_contains(ctl("--user", "limits"), "3 mA (profile)");
    assert_contains(ctl("--user", "limits"), "15 % (built-in limit)");
    assert_contains(ctl("--user", "limits", "--json"), "\"min_duty_source\": \"envelope\"");
    assert_contains(ctl("--user", "limits"), "code 0x4c, 60 nits (estimated), set by min_current");
    assert_contains(ctl("--user", "limits", "--json"),
                    "\"floor_code\": 76, \"floor_rule\": \"min_current\"");
    assert_contains(ctl("--user", "status"), "mA (estimated)");
}

TEST(sixteen_displays_run_side_by_side)
{
    const char *config = "";

    for (int i = 0; i < DISPLAYS_MAX; i++)
        config = test_format(
            "%s%s", config,
            board_section(board_numbered(i * 16), test_format("d-%d", i), i ? "" : "start = off\n")
                .text);
    service_simulate(config);
    ctl("--display", "d-15", "set-brightness", "15");
    for (int i = 1; i < DISPLAYS_MAX; i++)
        await_property(test_format("d-%d", i), "State", "on");
    assert_contains(ctl("status"), "d-0: ");
    assert_contains(ctl("status"), "State        off");
    assert_contains(strstr(ctl("list"), "\nd-15 "), "on             15 %");
    assert_contains(ctl("list", "--json"), "}, {\"name\": \"d-2\"");
}

TEST(sigterm_powers_down_in_order)
{
    service_start("--simulate");
    ctl("on");
    struct process monitor = gdbus_monitor();
    service_stop();
    process_await_line(&monitor, "'State': <'powering-down'>");
    process_await_line(&monitor, "'State': <'off'>");
    process_finish(&monitor, SIGTERM);
}

TEST(some_commands_need_no_daemon_and_the_rest_say_so)
{
    const char *files =
        ctl_output(process_run(ARGV("env", "LC_ALL=C", "ls", SOURCE_DIR "/config/panels")));

    assert_contains(ctl("panels"), "generic-ccfl");
    assert_contains(ctl("panels", "--json"),
                    test_format("[{\"id\": \"%.*s\"", (int)strcspn(files, "."), files));
    assert_contains(ctl("--help"), "set-brightness VALUE");
    assert_contains(ctl("--version"), "inverterctl 0.");
    ctl_refuses(1, "inverterd is not running", "status");
}

TEST(a_start_that_cannot_work_says_why)
{
    const char *bad = scratch_write("bad.conf", test_replace(example_config, "0x2c", "0x58"));

    bus_start();
    ctl_check_refusal(process_run(ARGV(INVERTERD, "--simulate", "--config", bad)), 1,
                      "bad.conf:6: i2c_address");
    ctl_check_refusal(process_run(ARGV(INVERTERD, "--simulate=nope")), 1, "no such profile");
    ctl_check_refusal(process_run(ARGV(INVERTERD, "--simulate", "nope")), 2, "--simulate=PANEL");
    service_start("--simulate");
    ctl_check_refusal(process_run(ARGV(INVERTERD, "--simulate")), 1, "another inverterd");
}

TEST(with_no_display_it_runs_and_says_what_to_do)
{
    const char *path = SOURCE_DIR "/config/inverterd.conf";

    service_start("--simulate", "--config", path);
    ctl_refuses(1, "no display is configured", "status");
    ctl_refuses(1, "inverterctl check-config", "list");
    ctl_refuses(1, "inverterctl setup", "list");
    assert_contains(service_stop(), "inverterctl setup");
    assert_contains(ctl("check-config", path), "inverterctl setup");
    assert_contains(test_read_file(path), "inverterctl setup");
}
