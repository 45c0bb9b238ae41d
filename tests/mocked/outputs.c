/* The daemon with inverter = sysfs, on a kernel backlight under umockdev. */
#include "support/mock.h"
#include "support/service.h"

#define DISPLAY(name, output)                                                                      \
    "[display " name "]\npanel = auo-b141xg09-v5\ninverter = sysfs\nrated_current = 6 mA\n"        \
    "output = " output "\ncode_range = 0-200\nlamp_gpio = none\noff_code = 0\n"

static const char *add_backlight(const char *most, const char *scale)
{
    return mock_device("backlight", "lcd-bl", "brightness=0", "actual_brightness=0", "bl_power=4",
                       most, scale);
}

TEST(a_kernel_backlight_is_unblanked_dimmed_and_turned_off)
{
    const char *device = add_backlight("max_brightness=255", "scale=linear");

    service_start_with(mock_daemon(DISPLAY("lcd", "lcd-bl")));
    ctl("on");
    ctl("set-brightness", "0");
    ck_assert_str_eq(mock_get(device, "brightness"), "30");
    ck_assert_str_eq(mock_get(device, "bl_power"), "0");
    assert_contains(service_stop(), "code_range ends below its max_brightness");
    ck_assert_str_eq(mock_get(device, "brightness"), "0");
}

TEST_EACH(a_backlight_that_does_not_suit_the_config_is_refused_and_left_alone, 2)
{
    const char *device = add_backlight(_i ? "max_brightness=255" : "max_brightness=100",
                                       _i ? "scale=non-linear" : "scale=unknown");

    const struct result result = process_run(mock_daemon(DISPLAY("lcd", "lcd-bl")));
    ck_assert_int_ne(result.status, 0);
    assert_contains(result.err, _i ? "give a duty_table" : "correct code_range");
    ck_assert_str_eq(mock_get(device, "bl_power"), "4");
}

TEST(two_names_for_one_file_are_a_double_claim)
{
    add_backlight("max_brightness=255", "scale=linear");
    assert_contains(process_run(mock_daemon(DISPLAY("lcd", "lcd-bl") DISPLAY("two", "lcd*"))).err,
                    "output claims the same file as output of [display lcd]");
}

TEST(a_pattern_cannot_make_the_daemon_follow_its_own_output)
{
    add_backlight("max_brightness=255", "scale=linear");
    service_start_with(mock_daemon(DISPLAY("lcd", "lcd-bl") "follow_backlight = lcd*\n"));
    await_property("lcd", "Warnings",
                   "follow_backlight = lcd* does not work: it is the same device as output; "
                   "remove follow_backlight\n");
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
}

TEST(a_reload_that_does_not_suit_the_backlight_is_refused)
{
    add_backlight("max_brightness=255", "scale=non-linear");
    service_start_with(mock_daemon(DISPLAY("lcd", "lcd-bl") "duty_table = 90: 20 %, 200: 100 %\n"));
    ctl("on");
    scratch_write("inverterd.conf", DISPLAY("lcd", "lcd-bl"));
    ctl_refuses(1, "give a duty_table", "reload");
    ctl("set-brightness", "0");
    ck_assert_str_eq(property("lcd", "Code"), "90");
}
