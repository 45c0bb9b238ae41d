#include "support/probe.h"

#include "base/file.h"

#include <fcntl.h>
#include <ftw.h>
#include <sys/stat.h>

static void add_pwm_chip(void)
{
    const char *chip = mock_device("pwm", "pwmchip2", "npwm=3", "export=");
    const char *channel = test_format("%s/pwm1", chip);

    umockdev_testbed_set_attribute_link(testbed(), chip, "device", "../1f00098000.pwm");
    file_make_directory(mock_real_path(channel));
    mock_set(channel, "period", "5000000");
    mock_set(channel, "duty_cycle", "2000000");
    mock_set(channel, "polarity", "normal");
    mock_set(channel, "enable", "1");
}

void probe_board_add(void)
{
    mock_set_edid(mock_device("drm", "card0-LVDS-1", "status=connected", "dpms=On"),
                  "auo-b141xg09-v5");
    mock_device("drm", "card0-VGA-1", "status=disconnected", "dpms=Off", "edid=");
    mock_gpio_chip(0, "pinctrl-rp1", "VDD", "VIDEO", "LAMP", "FAULT");
    mock_i2c_add(0x2c);
    add_pwm_chip();
    mock_device("backlight", "lcd", "brightness=40", "actual_brightness=40", "max_brightness=255",
                "bl_power=4");
    mock_device("hwmon", "hwmon0", "name=lm75", "temp1_input=31500");
    mock_device("hwmon", "hwmon1", "name=ina219", "curr1_input=450", "label1_input=lamp");
    mock_device("hwmon", "hwmon2", "name=light", "in_illuminance_input=320");
}

static int make_old(const char *path, const struct stat *status UNUSED, int type UNUSED,
                    struct FTW *position UNUSED)
{
    return utimensat(AT_FDCWD, path, (const struct timespec[2]){{0}}, AT_SYMLINK_NOFOLLOW);
}

static int expect_old(const char *path, const struct stat *status, int type UNUSED,
                      struct FTW *position UNUSED)
{
    EXPECT(status->st_mtime == 0, "%s has been written", path);
    return 0;
}

struct result probe_run_with(const char *const *argv)
{
    const char *sys = mock_real_path("/sys");

    mock_i2c.writes[0] = '\0';
    ck_assert_int_eq(nftw(sys, make_old, 16, FTW_PHYS), 0);
    const struct result result = process_run(argv);
    ck_assert_int_eq(nftw(sys, expect_old, 16, FTW_PHYS), 0);
    ck_assert_int_eq(mock_gpio_requests, 0);
    ck_assert_int_eq(mock_i2c.strays, 0);
    ck_assert_str_eq(mock_i2c.writes, "");
    return result;
}
