/* What 'inverterctl setup' offers from umockdev's /sys and /dev, and a trial on real ports. */
#include "support/mock.h"
#include "support/setup_user.h"

static const struct reply max8759_card[] = {
    {"Which panel is it?", "auo-b141xg09-v5"},
    {"Which driver", "max8759"},
    {"Which adapter", MOCK_ADAPTER},
    {"7-bit address", "0x2c"},
    {"card's enable input", "none"},
    {"panel's supply", ""},
    {"video transmitter", ""},
    {0},
};

static _Atomic int transfers;

static int count_transfer(void)
{
    transfers++;
    return ENXIO;
}

static void add_devices(void)
{
    mock_set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141ew02-v4");
    mock_device("drm", "card0-VGA-1", "edid=");
    mock_device("pwm", "pwmchip3", "npwm=2");
    mock_device("backlight", "lcd-bl", "brightness=0");
    mock_gpio_chip(0, "pinctrl-mock", "BL_EN", "", "TAKEN", "OURS");
    mock_gpio_hold(0, 2, "a-driver");
    mock_gpio_hold(0, 3, "inverterd");
    mock_i2c_add(0x2c);
}

static const struct {
    const char *driver, *question, *offer;
} offers[] = {
    {"pwm", "Which panel is it? [auo-b141ew02-v4]", "card0-VGA-1 no EDID"},
    {"max8759", "Which adapter", "i2c-7 " MOCK_ADAPTER},
    {"pwm", "Which PWM chip", "with 2 channels"},
    {"sysfs", "Which output", "lcd-bl:brightness a backlight"},
    {"on-off", "enable input", "gpiochip0 pinctrl-mock, with 4 lines. Free, by name: BL_EN, OURS "},
};

TEST_EACH(devices_are_listed_without_a_transfer_or_a_request, ARRAY_SIZE(offers))
{
    struct user user = {
        .replies = {REPLIES({"Which driver", offers[_i].driver}), max8759_card, pwm_card}};

    add_devices();
    mock_i2c.stall = count_transfer;
    service_start_with(mock_daemon(""));
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, offers[_i].question);
    assert_contains(user.shown, offers[_i].offer);
    user_interrupt(&user);
    ck_assert_int_eq(transfers, 0);
    ck_assert_int_eq(mock_gpio_requests, 0);
}

TEST(an_empty_list_of_outputs_says_what_to_do)
{
    struct user user = {.replies = {REPLIES({"Which driver", "sysfs"}), max8759_card, pwm_card}};

    service_start_with(mock_daemon(""));
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Which output");
    assert_contains(user.shown, "None found. Load the driver");
    user_interrupt(&user);
}

TEST(after_a_trial_the_old_display_waits_for_its_missing_device_again)
{
    struct user user = {.replies = {max8759_card, pwm_card}};

    add_devices();
    mock_i2c.is_max8759 = true;
    service_start_with(mock_daemon(test_replace(MOCK_DISPLAY, "i2c_bus = 7", "i2c_bus = 8")));
    await_property("lcd", "Fault", "no-device");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "is the lamp dark?");
    user_type(&user, "yes");
    ck_assert(user_await_question(&user) && user_is_asked(&user, "Is the lamp lit?"));
    ck_assert_uint_eq(mock_i2c.registers[1] & 1, 1);

    user_interrupt(&user);
    await_property("lcd", "Fault", "no-device");
    ck_assert_uint_eq(mock_i2c.registers[1] & 1, 0);
}
