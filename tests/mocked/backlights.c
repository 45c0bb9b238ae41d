/* follow_bl_power, and what can be seen of backlight_name without its module, under umockdev. */
#include "support/example.h"
#include "support/mock.h"
#include "support/setup_user.h"

#include <sys/stat.h>
#include <unistd.h>

#define FOLLOW "follow_backlight = acpi_video0\n"

static const char *add_backlight(const char *power)
{
    return mock_device("backlight", "acpi_video0", "brightness=8", "actual_brightness=8",
                       "max_brightness=16", power);
}

static void reload_with(const char *more)
{
    scratch_write("inverterd.conf", test_format("%s%s", example_config, more));
    ctl("reload");
}

TEST(a_followed_bl_power_blanks_the_lamp_and_keeps_the_level)
{
    const char *device = add_backlight("bl_power=0");

    service_simulate(test_format("%s" FOLLOW "follow_bl_power = on\n", example_config));
    ctl("on");
    ctl("set-brightness", "42");
    mock_set(device, "bl_power", "4");
    await_property("lcd", "State", "blanked");
    ck_assert_str_eq(property("lcd", "Override"), "bl-power");
    ctl_refuses(1, "bl_power of the followed backlight", "on");

    mock_set(device, "bl_power", "0");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Brightness"), "42");
    ck_assert_str_eq(service_edges("lcd"), "vdd- video- lamp- vdd+ video+ lamp+ lamp- lamp+");
}

TEST(bl_power_counts_only_while_the_key_is_on_and_the_file_can_be_read)
{
    const char *device = add_backlight("bl_power=4");

    service_simulate(test_format("%s" FOLLOW, example_config));
    ctl("on");
    reload_with(FOLLOW "follow_bl_power = on\n");
    await_property("lcd", "State", "blanked");
    reload_with(FOLLOW "follow_bl_power = off\n");
    await_property("lcd", "State", "on");
    reload_with(FOLLOW "follow_bl_power = on\n");
    await_property("lcd", "State", "blanked");

    mock_set(device, "bl_power", "junk");
    await_property("lcd", "State", "on");
    assert_contains(property("lcd", "Warnings"), "follow_backlight = acpi_video0 does not work");
}

/* umockdev passes a node that it lacks on to the real /dev. Opening a socket gives ENXIO. */
static void hide_the_module(void)
{
    mkdir(mock_real_path("/dev"), 0755);
    ck_assert_int_eq(mknod(mock_real_path("/dev/inverterd_backlight"), S_IFSOCK | 0600, 0), 0);
}

TEST(the_backlight_keys_are_kept_and_take_no_part_in_the_trial)
{
    struct user user = {
        .replies = {REPLIES({"present settings", "yes"}, {"Keep ", "yes"}), pwm_card}};

    hide_the_module();
    setup_daemon_start("[display lcd]\npanel = quick\ninverter = pwm\npwm_chip = pwmchip0\n"
                       "rated_current = 6 mA\nlamp_gpio = LAMP\nbacklight_name = test\n"
                       "follow_backlight = absent\nfollow_bl_power = on\n",
                       "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Is the lamp lit?");
    assert_lacks(property("setup", "Warnings"), "backlight");
    ck_assert_int_eq(user_finish(&user), 0);
    assert_contains(setup_config(), "backlight_name = test");
    assert_contains(setup_config(), "follow_bl_power = on");
}

TEST(without_the_module_the_display_runs_and_says_what_to_install)
{
    hide_the_module();
    service_simulate(test_format("%sbacklight_name = lcd\n", example_config));
    ctl("on");
    assert_contains(property("lcd", "Warnings"),
                    "backlight_name = lcd does not work: the kernel module inverterd_backlight is "
                    "not loaded; install inverterd-dkms");
}

TEST_EACH(a_pattern_cannot_make_our_own_device_an_input_or_the_output, 2)
{
    const char *link = test_format("%s/device", add_backlight("bl_power=0"));

    ck_assert_int_eq(symlink("../../../inverterd_backlight", mock_real_path(link)), 0);
    if (!_i)
        mock_i2c_add(0x2c);
    service_start_with(mock_daemon(
        _i ? "[display lcd]\npanel = auo-b141xg09-v5\ninverter = sysfs\nrated_current = 6 mA\n"
             "output = acpi*\ncode_range = 0-16\nlamp_gpio = none\noff_code = 0\n"
           : MOCK_DISPLAY "follow_backlight = acpi*\n"));
    assert_contains(property("lcd", _i ? "FaultRemedy" : "Warnings"),
                    "it is a device that inverterd makes for backlight_name");
    ck_assert_str_eq(property("lcd", "Brightness"), "80");
}
