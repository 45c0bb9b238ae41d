/* The settings that describe a card: what is refused, what is warned of, and their spellings. */
#include "support/example.h"
#include "support/rig.h"

#define VB(card, rails) BOARD(EW03_VB, card, rails)

static const char *card_text(enum card card, enum rails rails)
{
    return test_format("%s", board_section(VB(card, rails), "lcd", "").text);
}

/* Each replaces a piece of a card's section, and gives part of the message. */
static const struct {
    enum card card;
    const char *old, *replacement, *message;
} mistakes[] = {
    {CARD_DAC, "code_range = 500-3000\n", "", "code_range is missing"},
    {CARD_DAC, "500-3000", "3000-500", "set polarity = inverted"},
    {CARD_DAC, "500-3000", "3000", "not a range"},
    {CARD_DAC, "500-3000", "0-1.8 V", "'1.8 V' is not a code"},
    {CARD_DAC, "500-3000", "0-0x1000000", "too high"},
    {CARD_DAC, "output = lcd:out_voltage0_raw\n", "", "lacks output"},
    {CARD_DAC, "dimming", "pwm_mode = duty\ndimming", "the two differ"},
    {CARD_DAC, "zero_current", "pwm_mode = duty\nzero_current", "the two differ"},
    {CARD_DAC, "dimming", "dimmed_current = 3 mA at 30 %\ndimming", "use zero_current"},
    {CARD_DAC, "dimming", "off_code = 4095\ndimming", "is for a card with no enable"},
    {CARD_DAC, "dimming", "pwm_filtered = on\ndimming", "does not apply"},
    {CARD_PWM_FILTERED, "0-545", "0-1001", "its codes are 0-1000"},
    {CARD_PWM_FILTERED, "pwm_filtered = on\n", "", "set pwm_filtered = on"},
    {CARD_PWM_FILTERED, "2.7 mA at 30 %", "2.7 mA", "the duty is missing"},
    {CARD_PWM_FILTERED, "2.7 mA at 30 %", "2.7 at 30 %", "unit is missing"},
    {CARD_PWM_FILTERED, "2.7 mA at 30 %", "6 mA at 30 %", "must be below rated_current"},
    {CARD_PWM_FILTERED, "0-545", "0-545\nduty_table = 0: 0%, 600: 100%", "keep within code_range"},
    {CARD_PWM_FILTERED, "5.5-6.5 mA", "6.2-6.8 mA", "exceed the limit; set the card itself"},
    {CARD_PWM_FILTERED, "0-545", "0-545\nmax_current = 6 mA",
     "use max_duty in place of max_current"},
    {CARD_PWM_FILTERED, "lamp_gpio = lcd:2\n", "", "see off_code"},
    {CARD_PWM_NO_PIN, "off_code = 0", "off_code = 100", "at or beyond the dim end"},
    {CARD_PWM_NO_PIN, "off_code = 0", "off_code = 0\npolarity = inverted", "which is 1000"},
    {CARD_PWM_NO_PIN, "off_code = 0", "off_code = 1001\npolarity = inverted", "too high"},
    {CARD_BACKLIGHT, "off_code = 0", "off_code = 0\nduty_table = 0: 20%, 900: 100%",
     "duty_table says that the lamp is still lit"},
    {CARD_BACKLIGHT, "off_code", "dimming = amplitude\nzero_current = 3 mA\noff_code",
     "zero_current says that the lamp is still lit"},
    {CARD_BACKLIGHT, "off_code", "duty_table = 10: 1%, 900: 9%\noff_code",
     "measure a brighter one"},
    {CARD_PWM_NO_PIN, "off_code", "pwm_filtered = on\noff_code", "cannot switch a filtered input"},
    {CARD_PWM_NO_PIN, "= none", "= off", "write none"},
    {CARD_DAC, "500-3000", "10-FF", "'FF' is not a code"},
    {CARD_DAC, "500-3000", "10-FFh", "write both the same way"},
    {CARD_PWM_NO_PIN, "off_code = 0\n", "", "vdd_gpio needs a way to turn the lamp off"},
    {CARD_PWM_NO_PIN, "off_code = 0\n", "", "video_gpio needs a way to turn the lamp off"},
    {CARD_PWM_NO_PIN, "off_code = 0", "lid_switch = on", "lid_switch needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "vdd_sense_gpio = a:1", "vdd_sense_gpio needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "fault_gpio = a:1", "fault_gpio needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "current_sensor = a", "current_sensor needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "current_scale = 1 mA", "current_scale needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "drm_connector = LVDS-1", "drm_connector needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "start = off", "start = off needs a way"},
    {CARD_PWM_NO_PIN, "off_code = 0", "start = last", "start = last needs a way"},
    {CARD_POT_NO_PIN, "readback = on\n", "", "set readback = on"},
    {CARD_ON_OFF, "lamp_gpio = lcd:2", "lamp_gpio = none", "needs its enable pin"},
    {CARD_ON_OFF, "lamp_gpio", "brightness_keys = on\nlamp_gpio", "does not apply"},
    {CARD_ON_OFF, "lamp_gpio", "max_duty = 90 %\nlamp_gpio", "max_duty does not apply"},
    {CARD_ON_OFF, "5.5-6.5 mA", "7-8 mA", "always runs at that current; set the card itself"},
    {CARD_MAX8709, "lamp_gpio = lcd:2", "lamp_gpio = none", "needs its enable pin"},
    {CARD_MAX8759, "lamp_gpio", "code_range = 0-100\nlamp_gpio", "does not apply"},
    {CARD_DS3881, "0x50", "0x2c", "a ds3881 is at 0x50-0x53"},
    {CARD_DS3881, "0x50", "A0h", "7-bit one, 0x50"},
    {CARD_DS3881, "0x50", "0x50\nedid = lcd", "is the EDID of [display lcd]"},
    {CARD_DS3881, "0x50", "0x50\nstrike_time = 1400 ms", "use 2600 ms or more"},
};

TEST_EACH(a_mistake_in_a_cards_settings_is_named, ARRAY_SIZE(mistakes))
{
    const char *text = card_text(mistakes[_i].card, RAILS_PLAIN);

    assert_contains(config_mistakes(test_replace(text, mistakes[_i].old, mistakes[_i].replacement)),
                    mistakes[_i].message);
}

TEST_EACH(a_ds388x_may_not_be_at_another_displays_edid, 2)
{
    const char *writer = card_text(CARD_DS3881, RAILS_NONE);
    const char *reader =
        test_format("%s", board_section(VB(CARD_MAX8759, RAILS_NONE), "two", "edid = lcd\n").text);

    assert_contains(
        config_mistakes(test_format("%s%s", _i ? reader : writer, _i ? writer : reader)),
        "is the EDID of [display two]");
}

TEST(wiring_that_only_dims_may_spell_out_the_defaults)
{
    const char *defaults = "start = on\nlid_switch = off\nfollow_bl_power = off\n";

    free(board_config(test_format("%s%s", card_text(CARD_DIM_ONLY, RAILS_NONE), defaults)));
}

TEST(wiring_that_cannot_keep_a_rule_is_told_which)
{
    const char *ds3881 = card_text(CARD_DS3881, RAILS_PLAIN);

    assert_contains(config_warnings(card_text(CARD_DIM_ONLY, RAILS_NONE)),
                    "(T2 to T6), limit strikes");
    assert_contains(config_warnings(card_text(CARD_DS3882_NO_PIN, RAILS_PLAIN)),
                    "whenever it powers up");
    assert_contains(config_warnings(test_replace(ds3881, " active-low", "")), "high for off");
    assert_contains(
        config_warnings(board_section(BOARD(LQ104, CARD_PWM, RAILS_PLAIN), "a", "").text),
        "wire a power-good signal");
    assert_contains(config_warnings(test_format("%sdimmed_current = 4 mA at 30 %%\n", ds3881)),
                    "no effect");
    assert_contains(config_warnings(card_text(CARD_BACKLIGHT, RAILS_PLAIN)), "is not counted");
    ck_assert_str_eq(config_warnings(ds3881), "");
    ck_assert_str_eq(
        config_warnings(board_section(BOARD(LQ104, CARD_PWM, RAILS_FULL), "a", "").text), "");
}

TEST(pwm_mode_and_dimming_are_one_setting)
{
    const char *text = card_text(CARD_PWM_AMPLITUDE, RAILS_PLAIN);
    struct display_config *old = board_config(text);
    struct display_config *new = board_config(test_replace(text, "pwm_mode", "dimming"));

    ck_assert_int_eq(new->limits.scale.dimming, DIMMING_AMPLITUDE);
    ck_assert_uint_eq(new->limits.floor_step, old->limits.floor_step);
    ck_assert(settings_same_wiring(&old->settings, &new->settings));
    free(old);
    free(new);
}

/* The config's own value wins over the profile's, and each keeps the name that it was given. */
TEST(either_name_of_dimming_may_be_in_the_config_and_in_the_profile)
{
    static const struct {
        const char *in_profile, *in_config, *shown;
        enum origin origin;
        enum dimming dimming;
    } rows[] = {
        {"", "", "pwm_mode", ORIGIN_DEFAULT, DIMMING_DUTY},
        {"", "dimming = amplitude\npwm_mode = amplitude", "pwm_mode", ORIGIN_CONFIG,
         DIMMING_AMPLITUDE},
        {"pwm_mode = amplitude", "", "pwm_mode", ORIGIN_PROFILE, DIMMING_AMPLITUDE},
        {"dimming = amplitude", "", "dimming", ORIGIN_PROFILE, DIMMING_AMPLITUDE},
        {"pwm_mode = amplitude", "dimming = duty", "dimming", ORIGIN_CONFIG, DIMMING_DUTY},
        {"dimming = duty", "pwm_mode = amplitude", "pwm_mode", ORIGIN_CONFIG, DIMMING_AMPLITUDE},
    };
    const char *profile = test_read_file(SOURCE_DIR "/config/panels/generic-ccfl.conf");

    for (size_t i = 0; i < ARRAY_SIZE(rows); i++) {
        CLEANUP(config_deinit) struct config config = {0};
        CLEANUP(report_deinit) struct report report = {0};
        const char *hidden = text_equal(rows[i].shown, "dimming") ? "pwm_mode" : "dimming";
        const char *text = test_format(
            "[display a]\npanel = own\npwm_chip = 0\nlamp_gpio = EN\nrated_current = 6 mA\n%s\n%s",
            rows[i].in_config, rows[i].dimming == DIMMING_AMPLITUDE ? "zero_current = 2 mA" : "");

        scratch_write("panels/own.conf", test_format("%s[inverter]\ninverter = pwm\n%s\n", profile,
                                                     rows[i].in_profile));
        const int r =
            config_parse(&config, "a", text, strlen(text), scratch_path("panels"), &report);
        ck_assert_msg(r == 0, "%s", report_text(&report));
        ck_assert_int_eq(config.displays[0]->limits.scale.dimming, rows[i].dimming);
        ck_assert_int_eq(display_config_origin(config.displays[0], rows[i].shown), rows[i].origin);
        ck_assert_int_eq(display_config_origin(config.displays[0], hidden), ORIGIN_UNSET);
    }
}

TEST(a_code_range_may_be_written_in_each_way)
{
    static const char *const spellings[] = {"500 - 3000", "0x1f4-0xbb8", "1F4h to BB8h",
                                            "500..3000"};

    for (size_t i = 0; i < ARRAY_SIZE(spellings); i++) {
        struct display_config *config =
            board_config(test_replace(card_text(CARD_DAC, RAILS_PLAIN), "500-3000", spellings[i]));

        ck_assert_int_eq(config->settings.inverter.codes.min, 500);
        ck_assert_int_eq(config->settings.inverter.codes.max, 3000);
        free(config);
    }
}
