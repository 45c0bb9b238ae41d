/* Devices that go and return, and reloads around displays in trouble, on the simulator. */
#include "support/example.h"
#include "support/service.h"

#include <signal.h>

TEST(a_display_outlives_its_devices)
{
    service_simulate(example_config);
    ctl("on");
    ctl("simulate", "no-device");
    await_property("lcd", "Fault", "no-device");
    ctl_refuses(1, "the simulated chip of vdd_gpio is removed", "on");
    assert_contains(ctl("metrics"), "inverterd_fault{display=\"lcd\",fault=\"no-device\"} 1\n");
    ctl("reload");

    ctl("simulate", "none");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Strikes"), "2");
    assert_contains(service_stop(), "the chip of vdd_gpio, video_gpio, lamp_gpio has gone");
}

TEST(a_display_that_was_off_stays_off_when_its_devices_return)
{
    service_simulate(test_format("%sstart = off\n", example_config));
    ctl("simulate", "no-device");
    await_property("lcd", "Fault", "no-device");
    ctl("simulate", "none");
    await_property("lcd", "State", "off");
    assert_lacks(service_edges("lcd"), "+");
    ctl("on");
}

TEST(a_stop_says_so_if_a_missing_device_may_have_left_the_lamp_on)
{
    service_simulate(example_config);
    ctl("on");
    ctl("simulate", "no-device");
    await_property("lcd", "Fault", "no-device");

    const struct result result = process_finish(&service_daemon, SIGTERM);
    ck_assert_int_eq(result.status, 1);
    assert_contains(result.err, "could not power down, because a device is missing");
}

TEST(a_failed_reload_removes_no_display)
{
    const struct board_text two = board_section(board_numbered(0), "two", "start = off\n");

    service_simulate(test_format("%s%s", test_replace(example_config, "lamp_gpio", "#"), two.text));
    ctl("on");
    ctl("simulate", "bus-error");
    scratch_write("inverterd.conf", example_config);
    ctl_refuses(1, "the running config stays in force", "reload");
    ctl("simulate", "none");
    ctl("--display", "two", "on");
}
