/* check-config, panel = auto and reload, through the real programs. */
#include "support/edids.h"
#include "support/example.h"
#include "support/service.h"

#include <signal.h>

#define VB "auo-b141ew03-vb"
#define UP "vdd- video- lamp- vdd+ video+ lamp+"
#define DOWN " lamp- video- vdd-"

TEST(check_config_reads_the_same_under_a_locale_with_a_decimal_comma_and_a_dotless_i)
{
    const char *path =
        scratch_write("a.conf", test_replace(example_config, "inverter", "INVERTER"));
    const char *plain = ctl("check-config", path);

    ctl_output(
        process_run(ARGV("localedef", "-i", "tr_TR", "-f", "UTF-8", scratch_path("tr_TR.UTF-8"))));
    setenv("LOCPATH", scratch_path(""), 1);
    setenv("LC_ALL", "tr_TR.UTF-8", 1);
    ck_assert_str_eq(ctl_output(process_run(ARGV("locale", "decimal_point"))), ",\n");
    ck_assert_str_eq(ctl("check-config", path), plain);
}

TEST(check_config_warns_and_fails_on_standard_error)
{
    const char *no_pin = scratch_write("a.conf", test_replace(example_config, "lamp_gpio", "#"));

    assert_contains(ctl_run("check-config", no_pin).err, "stays lit after a crash");
    assert_contains(ctl("check-config", no_pin), "floor   code 0x27");
    assert_contains(ctl("check-config", "--json", no_pin), "\"floor_code\": 39");
    ctl_refuses(1, "No such file", "check-config", scratch_path("absent"));
}

static const char *auto_config(void)
{
    return test_format("%sedid = 3\n", test_replace(example_config, "auo-b141xg09-v5", "auto"));
}

TEST(an_eeprom_that_needs_vdd_is_read_with_the_lamp_off)
{
    service_start("--simulate=auo-b141xg09-v4", "--config", scratch_write("a.conf", auto_config()));
    ctl("on");
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141xg09-v4");
    ctl("reload");
    ck_assert_str_eq(service_edges("lcd"), UP);
    ctl("off");
    ctl("reload");
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141xg09-v4");
}

TEST(a_silent_eeprom_never_lights_the_lamp_until_a_profile_is_named)
{
    service_simulate(auto_config());
    ctl_refuses(1, "with 'panel ='", "on");
    ctl("clear-fault");
    ctl_refuses(1, "unknown-panel", "on");
    assert_lacks(service_edges("lcd"), "lamp+");
    scratch_write("inverterd.conf", example_config);
    ctl("reload");
    ctl("on");
}

TEST(a_contradiction_shows_in_status_and_in_the_log)
{
    service_simulate(test_format("%sedid = %s\n", example_config, edid_file(VB)));
    assert_contains(ctl("status"), "Warning      THE EDID CONTRADICTS THE CONFIG");
    assert_contains(service_stop(), "THE EDID CONTRADICTS THE CONFIG");
}

TEST(new_limits_apply_without_a_blink_and_a_bad_file_changes_nothing)
{
    service_simulate(example_config);
    ctl("on");
    ctl("set-brightness", "100");
    scratch_write("inverterd.conf", test_format("%smax_duty = 50 %%\n", example_config));
    kill(service_daemon.pid, SIGHUP);
    await_property("lcd", "Code", "127");

    scratch_write("inverterd.conf",
                  test_format("%smax_duty = 60 %%\n[display b]\n", example_config));
    ctl_refuses(1, "inverterd.conf:11: [display b] lacks panel", "reload");
    ck_assert_str_eq(property("lcd", "MaxDutyPercent"), "50");
    ck_assert_str_eq(service_edges("lcd"), UP);
}

TEST(new_wiring_goes_through_an_ordered_power_down_and_keeps_the_users_state)
{
    service_simulate(example_config);
    ctl("on");
    ctl("set-brightness", "33");
    scratch_write("inverterd.conf", test_replace(example_config, "max8759", "max8709"));
    ctl("reload");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(service_edges("lcd"), UP DOWN " vdd+ video+ lamp+");
    assert_contains(ctl("status", "--json"), "\"inverter\": \"max8709\"");
    ck_assert_str_eq(property("lcd", "Brightness"), "33");
    ck_assert_str_eq(property("lcd", "Strikes"), "2");
}

TEST(displays_come_and_go)
{
    const struct board_text two = board_section(board_numbered(0), "two", "");

    service_simulate("");
    scratch_write("inverterd.conf", example_config);
    ctl("reload");
    struct process monitor = gdbus_monitor();
    scratch_write("inverterd.conf", test_format("%s%s", two.text, example_config));
    ctl("reload");
    assert_contains(process_await_line(&monitor, "InterfacesAdded"), "display/two");
    ck_assert_str_eq(property("auto", "Name"), "two");
    scratch_write("inverterd.conf", two.text);
    ctl("reload");
    assert_contains(process_await_line(&monitor, "InterfacesRemoved"), "display/lcd");
    assert_lacks(ctl("list"), "lcd");
    process_finish(&monitor, SIGTERM);
}

TEST(a_display_that_cannot_power_down_keeps_its_old_wiring)
{
    service_simulate(test_replace(example_config, "lamp_gpio", "#"));
    ctl("on");
    ctl("simulate", "bus-error");
    scratch_write("inverterd.conf", example_config);
    ctl_refuses(1, "the running config stays in force", "reload");
    ctl("simulate", "none");
    await_property("lcd", "State", "on");
    assert_lacks(service_edges("lcd") + strlen(UP), "vdd-");
}
