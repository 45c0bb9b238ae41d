/* Screen-off, ambient light and a followed backlight, on their real sysfs paths under umockdev. */
#include "support/example.h"
#include "support/mock.h"
#include "support/service.h"

#define UP "vdd- video- lamp- vdd+ video+ lamp+"

static void start_with(const char *more)
{
    testbed();
    service_simulate(test_format("%s%s", example_config, more));
}

TEST_EACH(the_lamp_goes_out_with_the_screen_and_returns_after_t5, 2)
{
    const char *lvds = mock_device("drm", "card1-LVDS-1", "dpms=On", "enabled=enabled");

    /* The judge holds the lamp to T5, with our own VDD and with the graphics driver's. */
    service_simulate(
        test_format("%sdrm_connector = LVDS-1\n",
                    _i ? test_replace(example_config, "vdd_gpio", "#") : example_config));
    ctl("on");
    ctl("set-brightness", "42");
    mock_set(lvds, _i ? "enabled" : "dpms", _i ? "disabled" : "Off");
    await_property("lcd", "State", "off");
    ck_assert_str_eq(property("lcd", "Override"), "screen-off");
    ctl_refuses(1, "turned the screen off", "on");

    mock_set(lvds, _i ? "enabled" : "dpms", _i ? "enabled" : "On");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "OutputBrightness"), "42");
    assert_contains(service_edges("lcd"), "lamp+ lamp- video- vdd- vdd+ video+ lamp+");
    assert_lacks(ctl("trace"), "SHORT");
}

TEST(a_screen_that_is_off_at_the_start_is_never_lit)
{
    mock_device("drm", "card0-LVDS-1", "dpms=Off");
    start_with("drm_connector = card0-LVDS-1\n");
    ctl_refuses(1, "turned the screen off", "on");
    assert_lacks(service_edges("lcd"), "+");
}

TEST(ambient_light_fades_along_the_curve_and_a_manual_change_shifts_it)
{
    const char *sensor = mock_device("iio", "iio:device0", "name=als", "in_illuminance_raw=100",
                                     "in_illuminance_scale=2");

    start_with("ambient_sensor = als\nambient_curve = 0 lux: 0 %, 1000 lux: 100 %\n"
               "ambient_smoothing = 0 s\nambient_fade = 200 ms\npoll_interval = 100 ms\n");
    await_property("lcd", "OutputBrightness", "20");
    mock_set(sensor, "in_illuminance_raw", "300");
    await_property("lcd", "OutputBrightness", "60");

    /* A failed reading, and then a good one, show that the choice has met the same light. */
    ctl("set-brightness", "70");
    mock_set(sensor, "in_illuminance_raw", "junk");
    await_property("lcd", "Warnings",
                   "ambient_sensor = als does not work: Bad message; name a device in "
                   "/sys/bus/iio/devices that measures illuminance\n");
    mock_set(sensor, "in_illuminance_raw", "300");
    await_property("lcd", "Warnings", "");
    ck_assert_str_eq(property("lcd", "Brightness"), "70");
    mock_set(sensor, "in_illuminance_raw", "100");
    await_property("lcd", "OutputBrightness", "30");
}

#define FOLLOWS_LIGHT                                                                              \
    "ambient_sensor = als\nambient_curve = 0 lux: 0 %, 1000 lux: 100 %\nambient_smoothing = 0 s\n" \
    "ambient_fade = 0 s\npoll_interval = 100 ms\n"

TEST(a_dim_while_the_room_darkens_teaches_the_curve_nothing)
{
    const char *sensor = mock_device("iio", "iio:device0", "name=als", "in_illuminance_raw=1000");

    start_with(FOLLOWS_LIGHT);
    await_property("lcd", "OutputBrightness", "100");
    ctl("dim", "5");
    mock_set(sensor, "in_illuminance_raw", "100");
    await_property("lcd", "Brightness", "10");
    ck_assert_str_eq(property("lcd", "OutputBrightness"), "5");
    ctl("undim");
    ck_assert_str_eq(property("lcd", "OutputBrightness"), "10");
    ck_assert_str_eq(property("lcd", "AmbientShift"), "0");
}

TEST(a_shift_that_a_script_has_taught_is_shown_and_can_be_reset_for_good)
{
    mock_device("iio", "iio:device0", "name=als", "in_illuminance_raw=100");
    const char *config =
        scratch_write("inverterd.conf", test_format("%s%s", example_config, FOLLOWS_LIGHT));

    service_start("--simulate", "--config", config, "--state-dir", scratch_path("state"));
    await_property("lcd", "Brightness", "10");
    ctl("set-brightness", "100");
    await_property("lcd", "AmbientShift", "90");
    assert_contains(ctl("status"), "shifted by +90 %; 'inverterctl reset-ambient'");
    ctl("reset-ambient");
    await_property("lcd", "OutputBrightness", "10");
    service_stop();
    assert_contains(test_read_file(scratch_path("state/lcd.state")), "ambient_shift 0\n");
}

TEST(with_no_input_device_idleness_is_warned_of)
{
    start_with("idle_dim = 2 min\n");
    await_property("lcd", "State", "on");
    assert_contains(property("lcd", "Warnings"), "idle_dim = 120 s does not work");
    assert_contains(ctl("status", "--json"), "\"idle\": \"active\"");
}

TEST_EACH(a_followed_backlight_gets_one_curve_and_not_two, 3)
{
    static const char *const scales[] = {"scale=unknown", "scale=non-linear", "scale=linear"};
    const char *device = mock_device("backlight", "acpi_video0", "brightness=8",
                                     "actual_brightness=8", "max_brightness=16", scales[_i]);

    start_with("follow_backlight = acpi_video0\n");
    await_property("lcd", "Code", _i == 2 ? "147" : "115");
    mock_set(device, "brightness", "0");
    await_property("lcd", "Code", "39");
    await_property("lcd", "State", "on");
}

TEST(inputs_whose_devices_are_missing_are_reported_and_resume)
{
    start_with("follow_backlight = late\ndrm_connector = LVDS-9\n");
    ctl("on");
    assert_contains(property("lcd", "Warnings"), "drm_connector = LVDS-9 does not work");
    assert_contains(property("lcd", "Warnings"), "follow_backlight = late does not work");
    mock_device("backlight", "late", "brightness=1", "max_brightness=4", "actual_brightness=1");
    await_property("lcd", "Brightness", "25");

    scratch_write("inverterd.conf", example_config);
    ctl("reload");
    ck_assert_str_eq(property("lcd", "Warnings"), "");
    ck_assert_str_eq(service_edges("lcd"), UP);
}

TEST(inputs_take_patterns_and_list_their_devices_when_those_do_not_give_one)
{
    mock_device("backlight", "acpi_video0", "brightness=1", "max_brightness=4",
                "actual_brightness=1");
    mock_device("backlight", "acpi_video1", "brightness=2", "max_brightness=4",
                "actual_brightness=2");
    mock_device("drm", "card0-eDP-1", "dpms=Off");
    mock_device("iio", "iio:device0", "name=opt3001", "in_illuminance_input=0");
    start_with("follow_backlight = acpi*\ndrm_connector = LVDS1\nambient_sensor = bh17*\n");
    await_property("lcd", "Warnings",
                   "drm_connector = LVDS1 does not work: no such connector (found: card0-eDP-1)\n"
                   "follow_backlight = acpi* does not work: more than one backlight matches "
                   "(acpi_video0, acpi_video1)\n"
                   "ambient_sensor = bh17* does not work: no such device (found: iio:device0 "
                   "(opt3001), acpi_video0, acpi_video1)\n");
    ck_assert_str_eq(property("lcd", "Brightness"), "80");

    scratch_write("inverterd.conf",
                  test_format("%sfollow_backlight = *1\ndrm_connector = eDP1\n", example_config));
    ctl("reload");
    await_property("lcd", "Brightness", "50");
    await_property("lcd", "Override", "screen-off");
    ck_assert_str_eq(property("lcd", "Warnings"), "");
}

TEST(the_case_follow_wildcard_finds_its_backlight)
{
    mock_device("backlight", "acpi_video0", "brightness=1", "actual_brightness=1",
                "max_brightness=4");
    mock_device("backlight", "10-0045", "brightness=3", "actual_brightness=3", "max_brightness=4");
    service_simulate(test_read_file(SOURCE_DIR "/tests/data/cases/configs/follow-wildcard.conf"));
    await_property("lcd", "Brightness", "75");
}
