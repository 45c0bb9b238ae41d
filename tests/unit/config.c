/* Configs and profiles: what is accepted, and what each mistake is told. */
#include "support/example.h"
#include "support/test.h"

#include <glob.h>

TEST(the_example_config_reads_as_it_stands)
{
    struct display_config *config = board_config(example_config);
    const struct wiring *wiring = &config->settings.wiring;

    ck_assert_str_eq(config->panel.id, "auo-b141xg09-v5");
    ck_assert_str_eq(config->settings.inverter.kind->name, "max8759");
    ck_assert_int_eq(config->settings.rated_ua.min, 5500);
    ck_assert_int_eq(config->settings.rated_ua.max, 6500);
    ck_assert_str_eq(wiring->i2c_bus, "/dev/i2c-1");
    ck_assert_int_eq(wiring->i2c_address, 0x2c);
    ck_assert_str_eq(wiring->lines[LINE_LAMP].chip, "/dev/gpiochip0");
    ck_assert_uint_eq(wiring->lines[LINE_LAMP].offset, 27);
    ck_assert_int_eq(config->settings.start, START_ON);
    free(config);
}

/* Each replaces a piece of the example, and gives the line and part of the message. */
static const struct {
    const char *old, *replacement, *place, *message;
} mistakes[] = {
    {"rated_current", "rated_curent", ":4: ", "did you mean 'rated_current'"},
    {"[display lcd]", "[dispaly lcd]", ":1: ", "did you mean [display lcd]"},
    {"rated_current", "colour", ":4: ", "'colour'; inverterd.conf(5) lists the keys"},
    {"[display lcd]", "[general]", ":1: ", "a config has only [display NAME]"},
    {"auo-b141xg09-v5", "LP154WX4", ":2: ", "not listed by 'inverterctl panels', run"},
    {"[display lcd]", "[display]", ":1: ", "not a display name"},
    {"[display lcd]", "[display ../x]", ":1: ", "not a display name"},
    {"[display lcd]", "[display auto]", ":1: ", "choose another name"},
    {"[display lcd]", "[display lcd", ":1: ", "cannot read"},
    {"[display lcd]\n", "", ":1: ", "outside any section"},
    {"v5", "v6", ":2: ", "did you mean 'auo-b141xg09-v"},
    {"panel = auo-b141xg09-v5\n", "", ":1: ", "lacks panel"},
    {"max8759", "max8760", ":3: ", "smbus-byte, max8709, max8759, pwm"},
    {"rated_current = 5.5-6.5 mA\n", "", ":1: ", "lacks rated_current"},
    {"5.5-6.5 mA", "5.5-6.5", ":4: ", "unit is missing"},
    {"5.5-6.5 mA", "5.5-6.5 ms", ":4: ", "wrong unit; use mA"},
    {"5.5-6.5 mA", "6.5-5.5 mA", ":4: ", "minimum is above the maximum"},
    {"5.5-6.5 mA", "nan mA", ":4: ", "not a number"},
    {"5.5-6.5 mA", "6 mA or so", ":4: ", "left over"},
    {"5.5-6.5 mA", "6.0001 mA", ":4: ", "too many decimals"},
    {"5.5-6.5 mA", "6 A", ":4: ", "out of range"},
    {"5.5-6.5 mA", "", ":4: ", "value is missing"},
    {"5.5-6.5 mA", "6-7 mA", ":4: ", "over max_current 6.5 mA (built-in limit)"},
    {"5.5-6.5 mA", "1.5 mA",
     ":4: ", "min_current 2 mA (built-in limit) conflicts with max_duty 100 %"},
    {"0x2c", "0x58", ":6: ", "7-bit one, 0x2c"},
    {"0x2c", "58h", ":6: ", "7-bit one, 0x2c"},
    {"0x2c", "0x50", ":6: ", "EDID"},
    {"0x2c", "0x03", ":6: ", "reserved"},
    {"0x2c", "44", ":6: ", "write 0x44 or 0x2c"},
    {"0x2c", "0x2g", ":6: ", "not a hex byte"},
    {"i2c_address = 0x2c\n", "", ":1: ", "lacks i2c_address"},
    {"gpiochip0:22", "none", ":8: ", "remove the key"},
    {"gpiochip0:17", "17", ":7: ", "CHIP:OFFSET"},
    {"gpiochip0:17", "gpiochip0 17", ":7: ", "CHIP:OFFSET"},
    {"gpiochip0:17", "gpiochip0:l7", ":7: ", "CHIP:OFFSET"},
    {"gpiochip0:17", "gpiochip0:17 active-lo", ":7: ", "not a polarity"},
    {"gpiochip0:22", "/dev/gpiochip0:17", ":8: ", "same line as vdd_gpio"},
    {"max8759", "pwm", ":5: ", "i2c_bus does not apply"},
    {":27\n", ":27\ninverter = max8759\n", ":10: ", "repeated (first on line 3)"},
    {":27\n", ":27\nmin_duty = 10 %\n", ":10: ", "outside the built-in safety limits"},
    {":27\n", ":27\nmax_current = 7 mA\n", ":10: ", "outside the built-in safety limits"},
    {":27\n", ":27\nmin_duty = 60 %\nmax_duty = 50 %\n",
     ":10: ", "60 % (config) conflicts with max_duty 50 %"},
    {":27\n", ":27\nt5 = 100 ms\n", ":10: ", "use 200 ms or more"},
    {":27\n", ":27\nt3_min = 100 ms\n", ":10: ", "unknown key"},
    {":27\n", ":27\nstart = of\n", ":10: ", "use one of off, on, last"},
    {":27\n", ":27\nlid_switch = of\n", ":10: ", "use on or off"},
    {":27\n", ":27\nt5 = 1,000 ms\nt6 = 1-2 s\n", ":10: ", "write 1000 ms or 1 ms"},
    {":27\n", ":27\ncurrent_sensor = ina219\n", ":1: ", "current_scale goes with"},
    {":27\n", ":27\nduty_table = 0: 50%, 0xff: 20%\n",
     ":10: ", "check that point, and the polarity"},
    {":27\n", ":27\nduty_table = 0: 10%, 300: 90%\n", ":10: ", "300 (0x12c), which is not a code"},
    {":27\n", ":27\nduty_table = 0xff: 100%\n", ":10: ", "at least two"},
    {":27\n", ":27\njust words\n", ":10: ", "key = value"},
    {":27\n", ":27\n\x1b[2Jx = 1\n", ":10: ", "'\\x1b[2jx'"},
};

TEST_EACH(a_mistake_is_named_with_its_file_line_and_remedy, ARRAY_SIZE(mistakes))
{
    const char *said =
        config_mistakes(test_replace(example_config, mistakes[_i].old, mistakes[_i].replacement));
    const char *message = strstr(said, mistakes[_i].message);

    assert_contains(said, mistakes[_i].message);
    while (message > said && message[-1] != '\n')
        message--;
    ck_assert_msg(text_after(message, test_format("test.conf%s", mistakes[_i].place)), "%s", said);
}

TEST(only_a_register_can_stand_in_for_the_lamp_line)
{
    const char *no_pin = test_replace(example_config, "lamp_gpio = gpiochip0:27\n", "");

    assert_contains(config_mistakes(test_replace(no_pin, "max8759", "max8709")),
                    "lamp_gpio is missing");
    free(board_config(no_pin));
}

TEST(every_mistake_is_reported_in_one_pass)
{
    const char *said = config_mistakes("[display a]\npanel = nope\ninvertor = pwm\nt5 = 3\n"
                                       "[display a]\ni2c_address = 0x58\n");

    for (int line = 2; line <= 6; line++)
        assert_contains(said, test_format("test.conf:%d: ", line));
}

TEST(two_displays_cannot_share_a_line_an_address_or_a_channel)
{
    const char *second =
        test_replace(test_replace(example_config, "lcd", "two"), "/dev/i2c-1", "1");
    const char *said = config_mistakes(test_format("%s%s", example_config, second));
    const struct board_text pwm =
        board_section((struct board_kind){0, CARD_PWM, RAILS_NONE}, "a", "");

    assert_contains(said, "test.conf:15: i2c_address claims the same address");
    assert_contains(said,
                    "test.conf:18: lamp_gpio claims the same line as lamp_gpio of [display lcd]");
    assert_contains(
        config_mistakes(test_format("%s%s", pwm.text, test_replace(pwm.text, "y a", "y b"))),
        "same channel");
}

TEST(a_seventeenth_display_is_refused)
{
    const char *text = "";

    for (int i = 0; i <= DISPLAYS_MAX; i++)
        text = test_format("%s%s", text,
                           board_section(board_numbered(i), test_format("d%d", i), "").text);
    assert_contains(config_mistakes(text), "16 at most");
}

TEST_EACH(each_profile_has_its_datasheets_figures, PANEL_COUNT)
{
    static const char *const expected[PANEL_COUNT] = {
        "2-6.5 mA, 200 nits, 10000 h, 30000, T3 0-50 ms, assumed",
        "3-6.5 mA, 200 nits, 10000 h, 30000, T3 0-50 ms, assumed",
        "2-6.5 mA, 200 nits, 12000 h, 10000, T3 0+ ms, given",
        "2-7 mA, 200 nits, 12000 h, 30000, T3 0+ ms, given",
        "2-6.5 mA, 220 nits, 10000 h, 10000, T3 0-50 ms, given",
        "3-6.5 mA, 200 nits, 10000 h, 10000, T3 0-50 ms, assumed",
        "3.5-7 mA, 350 nits, 50000 h, 0, T3 0-1000 ms, assumed",
        "4.5-5.5 mA, 350 nits, 40000 h, 0, T3 0-1000 ms, assumed",
    };
    struct report report = {0};
    static struct panel panel;

    ck_assert_int_eq(panel_load(&panel, panel_ids[_i], NULL, &report), 0);
    ck_assert_str_eq(test_format("%s, %d nits, %d h, %d, T3 %s, %s",
                                 quantity_format_range(panel.lamp_ua, DIMENSION_CURRENT).text,
                                 (int)panel.luminance_nits, (int)panel.life_h, (int)panel.cycles,
                                 quantity_format_range(panel.timing.t3_us, DIMENSION_TIME).text,
                                 strstr(panel.assumed, "t5") ? "assumed" : "given"),
                     expected[_i]);
}

static const struct {
    const char *old, *replacement, *message;
} profile_mistakes[] = {
    {"[panel]", "[pannel]", "did you mean [panel]"},
    {"[panel]", "[lcd]", "a profile has only [panel] and [inverter]"},
    {"t5 = 200 ms", "", "t5 is missing"},
    {"t2 = 0-50 ms", "t2 = 50 ms", "t2 must span"},
    {"t3 = 0-50 ms", "t3 = 0 ms", "t3 must span"},
    {"2.0-6.5 mA", "6 mA", "give its range"},
    {"0-50 C", "50 C", "give its range"},
    {"assumed = t1", "assumed = t9", "unknown key 't9'"},
    {"readback = off", "lamp_gpio = x", "unknown key 'lamp_gpio'"},
};

TEST_EACH(a_mistake_in_a_profile_names_the_profile, ARRAY_SIZE(profile_mistakes))
{
    const char *text = test_read_file(SOURCE_DIR "/config/panels/auo-b141xg09-v2.conf");
    const char *path = scratch_write("panels/mine.conf",
                                     test_replace(strstr(text, "[panel]"), profile_mistakes[_i].old,
                                                  profile_mistakes[_i].replacement));
    CLEANUP(report_deinit) struct report report = {0};
    static struct panel panel;

    ck_assert_int_lt(panel_load(&panel, "mine", scratch_path("panels"), &report), 0);
    assert_contains(report.text, path);
    assert_contains(report.text, profile_mistakes[_i].message);
}

TEST(every_example_is_valid_and_draws_no_warning)
{
    CLEANUP(globfree) glob_t examples = {0};

    ck_assert_int_eq(glob(SOURCE_DIR "/config/examples/*", 0, NULL, &examples), 0);
    for (size_t i = 0; i < examples.gl_pathc; i++) {
        CLEANUP(config_deinit) struct config config = {0};
        CLEANUP(report_deinit) struct report report = {0};

        config_load(&config, examples.gl_pathv[i], NULL, &report);
        if (strstr(examples.gl_pathv[i], "/erg-")) {
            /* The card has no enable, so its example cannot avoid this one. */
            assert_contains(report_text(&report), "with no enable");
            ck_assert_uint_eq(report.warnings, 1);
        } else if (!strstr(examples.gl_pathv[i], "notebook")) {
            ck_assert_str_eq(report_text(&report), "");
        }
        ck_assert_uint_eq(report.errors, 0);
        ck_assert_uint_gt(config.count, 0);
    }
}

TEST(a_list_of_profiles_is_in_order_and_takes_each_from_where_it_would_load)
{
    const char *text = test_read_file(SOURCE_DIR "/config/panels/generic-ccfl.conf");
    CLEANUP(panel_list_deinit) struct panel_list list = {0};
    CLEANUP(report_deinit) struct report report = {0};
    static struct panel panel;
    size_t ours = 0;

    for (int i = 0; i < 40; i++) {
        scratch_write(test_format("panels/p%d.conf", i), text);
        scratch_write(test_format("panels/P%d.CONF", i), text);
    }
    ck_assert_int_eq(panel_list_init(&list, scratch_path("panels"), &report), 0);
    for (size_t i = 0; i < list.count; i++) {
        ck_assert_str_lt(i ? list.panels[i - 1].id : "", list.panels[i].id);
        ck_assert_int_eq(panel_load(&panel, list.panels[i].id, scratch_path("panels"), &report), 0);
        ck_assert_str_eq(list.panels[i].path, panel.path);
        ours += text_after(panel.path, scratch_path("panels")) != NULL;
    }
    ck_assert_uint_eq(ours, 40);
}

TEST(a_directory_of_profiles_that_cannot_be_listed_is_named)
{
    const char *not_a_directory = scratch_write("panels", "");

    setenv("INVERTERD_PANEL_DIR", not_a_directory, 1);
    const char *said = config_mistakes(example_config);
    setenv("INVERTERD_PANEL_DIR", SOURCE_DIR "/config/panels", 1);
    assert_contains(said, test_format("cannot list the profiles in %s: ", not_a_directory));
}
