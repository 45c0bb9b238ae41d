/* Lines as people type them: what each is read as, what is said of it, and that it reads back. */
#include "control/safe_off.h"
#include "support/example.h"

enum verdict { SILENT, WARNED, REFUSED };

struct typed {
    const char *line;
    enum verdict verdict;
    const char *value; /* as it is printed, unless it is refused */
    const char *says;
};

/* clang-format off */
static const struct typed config_lines[] = {
    {"idle_dim = 2min", SILENT, "120 s"},
    {"idle_off = 1,5 hours", SILENT, "5400 s"},
    {"idle_dim = 120", REFUSED, NULL, "the unit is missing"},
    {"idle_dim = 2 m", REFUSED, NULL, "wrong unit"},
    {"idle_dim = 2 s", REFUSED, NULL, "5-86400 s"},
    {"idle_off = 999999999999 h", REFUSED, NULL, "too many digits"},
    {"lamp_gpio = a:1;active_low", REFUSED, NULL, "'active_low' is not read"},
    {"lamp_gpio = a:1# Active Low # enable", REFUSED, NULL, "'Active Low' is not read"},
    {"lamp_gpio = \"BL_EN#\"; active-low", REFUSED, NULL, "is not read"},
    {"lamp_gpio = BL_EN#", REFUSED, NULL, "write \"BL_EN#\""},
    {"lamp_gpio = BL_EN#  # enable", REFUSED, NULL, "write \"BL_EN#\""},
    {"lamp_gpio = BL_EN#2", WARNED, "BL_EN", "in quotes"},
    {"lamp_gpio = a:1 ; active-low", WARNED, "a:1", "'active-low' is not read"},
    {"vdd_gpio = a:1 # the enable (active low)", WARNED, "a:1", "active-high"},
    {"lamp_gpio = a:1; active-low at the card, but Q1 inverts it", WARNED, "a:1", "active-high"},
    {"lamp_gpio = a:1;inverted", WARNED, "a:1", "'inverted' is not read"},
    {"lamp_gpio = a:1 # Low # pin 13", WARNED, "a:1", "'Low' is not read"},
    {"lamp_gpio = a:1 # not inverted", SILENT, "a:1"},
    {"lamp_gpio = a:1 active-high # inverted", SILENT, "a:1"},
    {"lamp_gpio = a:1 active-high; active-low", SILENT, "a:1"},
    {"lamp_gpio = a:1 active-low; active-low", SILENT, "a:1 active-low"},
    {"lamp_gpio = a:1; active-high", SILENT, "a:1"},
    {"lamp_gpio = a:1# enable", SILENT, "a:1"},
    {"lamp_gpio = none # its enable is active-low", WARNED, "none", "without lamp_gpio"},
    {"lamp_gpio = \"BL_EN#\" active-low", SILENT, "\"BL_EN#\" active-low"},
    {"lamp_gpio = 'BL;EN' # it's so", SILENT, "\"BL;EN\""},
    {"lamp_gpio = \"a#b\":3, active low", SILENT, "\"a#b\":3 active-low"},
    {"lamp_gpio = Bob's # it's so", SILENT, "\"Bob's\""},
    {"lamp_gpio = \"'EN'\" active-high", SILENT, "\"'EN'\" active-high"},
    {"lamp_gpio = \"LCD active\" active-high", SILENT, "\"LCD active\" active-high"},
    {"lamp_gpio = \"EN,\" active-low", SILENT, "\"EN,\" active-low"},
    {"lamp_gpio = \"EN", REFUSED, NULL, "not a GPIO"},

    {"start = Last", SILENT, "last"},
    {"start = yes", SILENT, "on"},
    {"start = 0", SILENT, "off"},
    {"start = previous", REFUSED, NULL, "use one of off, on, last"},

    {"min_duty = 40 %#MAX_DUTY=60%", REFUSED, NULL, "line of its own"},
    {"min_duty: 40 %; max_duty: 60 %", REFUSED, NULL, "line of its own"},
    {"min_duty = 40 %; flickers below; max_duty = 60 %", WARNED, "40 %", "line of its own"},
    {"min_duty = 40 % ; max_duty = 60 %", WARNED, "40 %", "line of its own"},
    {"min_duty = 40 %; max_duty = as you like", WARNED, "40 %", "line of its own"},
    {"min_duty = 40 % # min_duty = 30 % flickered", SILENT, "40 %"},
    {"min_duty = 40 % # panel: the old one", SILENT, "40 %"},
    {"min_duty = 40 %; x = 1", SILENT, "40 %"},
    {"rated_current = 6 mA; ±0.5", REFUSED, NULL, "'±0.5' is not read"},
    {"rated_current = 6 mA # ±0.5", WARNED, "6 mA", "'±0.5' is not read"},
    {"rated_current = 6 mA; rms", SILENT, "6 mA"},
    {"duty_table = 40: 20 %, 99: 40 %; 255: 100 %", REFUSED, NULL, "'255: 100 %' is not read"},

    {"rated_current = 6 mA ±0.5", SILENT, "5.5-6.5 mA"},
    {"rated_current = 6 \xb1 0,5 mA rms", SILENT, "5.5-6.5 mA"},
    {"rated_current = 6mA +/- 500 uA", SILENT, "5.5-6.5 mA"},
    {"rated_current = 6+-0.5mA", SILENT, "5.5-6.5 mA"},
    {"rated_current = 6 mA (±5 %)", SILENT, "5.7-6.3 mA"},
    {"rated_current = 5.999 mA ±5%", SILENT, "5.699-6.299 mA"},
    {"rated_current = 5.8-6.2 mA ±0.1", SILENT, "5.7-6.3 mA"},
    {"rated_current = 6 mA ±10 %", REFUSED, NULL, "reaches 6.6 mA"},
    {"rated_current = 6 ±5 %", REFUSED, NULL, "unit is missing"},
    {"rated_current = 6 mA ±", REFUSED, NULL, "tolerance"},
    {"rated_current = 6 mA ±-1", REFUSED, NULL, "tolerance"},
    {"rated_current = 6 mA ±7", REFUSED, NULL, "out of range"},
    {"rated_current = 6 mA +0.7/-0.3", REFUSED, NULL, "the lowest and the highest"},
    {"rated_current = 6 mA (7 max)", REFUSED, NULL, "the lowest and the highest"},
    {"max_current = 6 mA ±0.5", REFUSED, NULL, "the stricter end"},

    {"duty_table = 40: 20 %, 255: 100 %", SILENT, "40: 20 %, 255: 100 %"},
    {"duty_table = 255: 100 %, 99: 40 %, 40: 20 %", SILENT, "40: 20 %, 99: 40 %, 255: 100 %"},
    {"duty_table = 0: 1 %, 2a: 20 %, ff: 100 %", SILENT, "0: 1 %, 42: 20 %, 255: 100 %"},
    {"duty_table = 2a: 20 %, 80: 50 %", REFUSED, NULL, "'80' could be hex or decimal"},
    {"duty_table = 40: 20 %, FFh: 100 %", WARNED, "40: 20 %, 255: 100 %", "'40' is read as decimal"},
    {"duty_table = 0x80: 50 %, 255: 100 %", WARNED, "128: 50 %, 255: 100 %", "which is 0xff, although"},
    {"i2c_address = 170", REFUSED, NULL, "decimal; write it in hex, as 0xaa"},
    {"i2c_address = 300", REFUSED, NULL, "over a byte"},
    {"ambient_curve = 0 lx: 9 %, 900 lx: 90 %, 50 lx: 30 %", WARNED,
     "0 lux: 9 %, 50 lux: 30 %, 900 lux: 90 %", "out of order at '50 lx'"},
    {"ambient_curve = 0 lux: 9 %, 1.000 lux: 90 %", WARNED, "0 lux: 9 %, 1 lux: 90 %", "1000 lux"},
    {"ambient_curve = 0 lux: 9 %, 1.500 lux: 90 %", REFUSED, NULL, "write 1500 lux"},
    {"ambient_curve = 0 lux: 9 %, 1,000 lux: 90 %", REFUSED, NULL, "write 1000 lux"},
    {"ambient_fade = 1.500 ms", WARNED, "1.5 ms", "write 1500 ms"},
    {"ambient_fade = 1.500 s", SILENT, "1500 ms"},
    {"rated_current = 6.000 mA", SILENT, "6 mA"},

    {"i2c_bus = I2C1", SILENT, "/dev/i2c-1"},
    {"i2c_bus = i2c 10", SILENT, "/dev/i2c-10"},
    {"i2c_bus = 'i2c1'", SILENT, "\"i2c1\""},
    {"i2c_bus = i2c1*", SILENT, "i2c1*"},
    {"i2c_bus = auto", WARNED, "auto", "is taken as a name"},
    {"vdd_gpio = bcm 17 active-low", WARNED, "\"bcm 17\" active-low", "write GPIO17"},
    {"vdd_gpio = GPIO 17", WARNED, "\"GPIO 17\"", "write GPIO17"},
    {"vdd_gpio = Pin11", WARNED, "\"Pin11\"", "header pin is not a line offset"},
    {"vdd_gpio = !GPIO17", WARNED, "\"!GPIO17\"", "active-low"},
    {"vdd_gpio = GPIO17 inverted", WARNED, "\"GPIO17 inverted\"", "active-low"},
    {"vdd_gpio = no", WARNED, "\"no\"", "is taken as a name"},
    {"vdd_gpio = \"BCM17\"", SILENT, "\"BCM17\""},
    {"vdd_gpio = PIN_15", SILENT, "PIN_15"},
    {"vdd_gpio = EN_ACTIVE_LOW", SILENT, "EN_ACTIVE_LOW"},
    {"vdd_gpio = EN [Active High]", REFUSED, NULL, "write EN active-high"},
    {"vdd_gpio = gpiochip0:17 (active low)", REFUSED, NULL, "write gpiochip0:17 active-low"},
    {"vdd_gpio = EN (active low) active-high", REFUSED, NULL, "takes no brackets"},
    {"vdd_gpio = \"on\":3", SILENT, "\"on\":3"},
    {"vdd_gpio = 'EN (active low)'", SILENT, "\"EN (active low)\" active-high"},
    {"led_name = 'a;b#c'", SILENT, "\"a;b#c\""},
    {"led_name = \"'a'\"", SILENT, "\"'a'\""},
    {"follow_backlight = Yes", WARNED, "Yes", "is taken as a name"},

    {"temperature_action = Power-Off", SILENT, "off"},
    {"temperature_action = off", SILENT, "off"},
    {"temperature_action = none", REFUSED, NULL, "use one of power-off, warn"},
    {"bl_en_gpio = a:1", REFUSED, NULL, "did you mean 'lamp_gpio'"},
    {"address = 0x2c", REFUSED, NULL, "did you mean 'i2c_address'"},
    {"pwm_gpio = a:1", REFUSED, NULL, "lists the keys"},
    {"name = x", REFUSED, NULL, "lists the keys"},
    {"panel = B141XG09 V5", REFUSED, NULL, "did you mean 'auo-b141xg09-v5'"},
};

static const struct typed profile_lines[] = {
    {"model = LG 14.1\" XGA # the 15\" differs", SILENT, "'LG 14.1\" XGA'"},
    {"model = \"LG 14.1\" XGA\"", SILENT, "'LG 14.1\" XGA'"},
    {"model = \"LG 14.1\\\" #2\"", SILENT, "'LG 14.1\" #2'"},
    {"model = \"LG 14.1\"\" #2\"", SILENT, "'LG 14.1\" #2'"},
    {"model = \"LG 14.1\"\"", SILENT, "'LG 14.1\"'"},
    {"model = LG 14.1\u201d", SILENT, "'LG 14.1\"'"},
    {"model = Bob's 14\"", SILENT, "\"Bob's 14\"\"\""},
    {"model = AUO 'rev #2'", SILENT, "\"AUO 'rev #2'\""},
    {"model = \"LG", REFUSED, NULL, "stray quote"},
    {"t4 = 1.000 ms", WARNED, "1 ms", "write 1000 ms"},
    {"lamp_life = 10.000 h", REFUSED, NULL, "write 10000 h"},
    {"t3 = 25+-25 ms", SILENT, "0-50 ms"},
    {"t7 = 10 ms; min_duty = 30 %", REFUSED, NULL, "line of its own"},
    {"name = x", REFUSED, NULL, "did you mean 'model'"},
};
/* clang-format on */

/* Reads the file with `line` in place of that key's own, and gives the value as it is printed. */
static const char *read_with(bool is_profile, const char *line, struct report *report)
{
    const char *key = test_format("%.*s", (int)strcspn(line, " :"), line);
    const char *text = is_profile
                           ? test_read_file(SOURCE_DIR "/tests/data/cases/panels/inch-mark.conf")
                           : example_config;
    const char *own = test_format("\n%s = ", key);
    const struct key *keys = is_profile ? panel_keys : settings_keys;
    CLEANUP(config_deinit) struct config config = {0};
    static struct panel panel;

    text = test_format("%s%s\n", strstr(text, own) ? test_replace(text, own, "\n# ") : text, line);
    if (is_profile ? panel_parse(&panel, "test", text, strlen(text), report) < 0
                   : config_parse(&config, "test", text, strlen(text), NULL, report) < 0)
        return NULL;

    const void *object = is_profile ? (const void *)&panel : &config.displays[0]->settings;
    return test_format("%s", key_format(&keys[key_index(keys, key)], object).text);
}

static void check(bool is_profile, const struct typed *typed)
{
    CLEANUP(report_deinit) struct report report = {0};
    const char *value = read_with(is_profile, typed->line, &report);
    const enum verdict verdict = !value ? REFUSED : report.warnings ? WARNED : SILENT;

    ck_assert_msg(verdict == typed->verdict && report.warnings <= 1, "%s: %s", typed->line,
                  report_text(&report));
    ck_assert_pstr_eq(value, typed->value);
    if (verdict != SILENT)
        assert_contains(report_text(&report), typed->says);
    if (!value)
        return;

    const int length = (int)strcspn(typed->line, " :");
    ck_assert_pstr_eq(read_with(is_profile,
                                test_format("%.*s = %s  # test:1", length, typed->line, value),
                                &report),
                      value);
}

TEST_EACH(in_a_config, ARRAY_SIZE(config_lines))
{
    check(false, &config_lines[_i]);
}

TEST_EACH(in_a_profile, ARRAY_SIZE(profile_lines))
{
    check(true, &profile_lines[_i]);
}

TEST(a_key_after_a_section_header_is_not_lost_silently)
{
    assert_contains(config_mistakes(test_replace(example_config, "]", "]; max_duty = 60 %")),
                    "line of its own");
}

TEST(power_off_and_off_both_power_down)
{
    for (int i = 0; i < 2; i++) {
        struct display_config *config = board_config(
            test_format("%stemperature_action = %s\n", example_config, i ? "power-off" : "off"));

        ck_assert(!config->supervision.temperature_warns_only);
        free(config);
    }
}

/* The release wrote this for a config that is now refused, and --safe-off may be given it. */
TEST(a_released_snapshot_keeps_its_names_and_draws_no_message)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(config_deinit) struct config again = {0};
    CLEANUP(report_deinit) struct report report = {0};

    config_load_settings(&config, SOURCE_DIR "/tests/data/release-a2fc6a7/wiring", &report);
    ck_assert_str_eq(report_text(&report), "");

    struct display_config *display = config.displays[0];
    const struct wiring *wiring = &display->settings.wiring;
    ck_assert_str_eq(wiring->i2c_bus, "i2c1");
    ck_assert_str_eq(wiring->lines[LINE_VDD].name, "pin 15");
    ck_assert_str_eq(wiring->lines[LINE_VIDEO].name, "GPIO27 (active-low)");
    ck_assert_str_eq(wiring->lines[LINE_LAMP].name, "BL_EN#");
    ck_assert(wiring->lines[LINE_LAMP].active_low);
    ck_assert_str_eq(wiring->lines[LINE_FAULT].chip, "Bob's;chip");
    ck_assert_str_eq(wiring->sensors[SENSOR_TEMPERATURE], "none");

    FILE *stream = fopen(scratch_path("wiring"), "w");
    for (size_t i = 0; settings_keys[i].name; i++)
        display->origin[i] = display->settings.lines.of[i] ? ORIGIN_CONFIG : ORIGIN_UNSET;
    safe_off_describe(display, stream);
    fclose(stream);
    ck_assert_int_eq(config_load_settings(&again, scratch_path("wiring"), &report), 0);
    ck_assert(settings_same_wiring(&again.displays[0]->settings, &display->settings));
}
