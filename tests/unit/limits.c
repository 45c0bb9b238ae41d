#include "config/estimate.h"
#include "support/rig.h"
#include "support/test.h"

#include <stdlib.h>

static void assert_codes(const char *text, unsigned int floor, unsigned int ceiling,
                         const char *floor_rule)
{
    struct display_config *config = board_config(text);
    const struct limits *limits = &config->limits;

    ck_assert_uint_eq(scale_code(&limits->scale, limits->floor_step), floor);
    ck_assert_uint_eq(scale_code(&limits->scale, limits->ceiling_step), ceiling);
    ck_assert_str_eq(limit_describe(limits, limits->floor_rule).text, floor_rule);
    free(config);
}

#define SECTION(panel, card, more) board_section(BOARD(panel, card, RAILS_PLAIN), "lcd", more).text

TEST(max8759_on_a_2_ma_panel_is_27h_to_ffh)
{
    static const enum panel_name panels[] = {XG09_V2, XG09_V5, EW02_V4, EW03_VB};

    for (size_t i = 0; i < ARRAY_SIZE(panels); i++)
        assert_codes(SECTION(panels[i], CARD_MAX8759, ""), 0x27, 0xff,
                     "min_duty 15 % (built-in limit)");
}

TEST(max8759_on_the_v4_is_4ch_to_ffh)
{
    assert_codes(SECTION(XG09_V4, CARD_MAX8759, ""), 0x4c, 0xff, "min_current 3 mA (profile)");
    assert_codes(SECTION(GENERIC, CARD_MAX8759, ""), 0x4c, 0xff, "min_current 3 mA (profile)");
}

TEST(the_v2s_own_card_is_d7h_to_00h)
{
    assert_codes("[display a]\npanel = auo-b141xg09-v2\ni2c_bus = 1\ni2c_address = 0x2c\n"
                 "lamp_gpio = gpiochip0:1\n",
                 0xd7, 0x00, "min_duty 15 % (built-in limit)");
}

TEST(max8709_starts_at_5_of_31_steps)
{
    assert_codes(SECTION(XG09_V5, CARD_MAX8709, ""), 0xd0, 0x00, "min_duty 15 % (built-in limit)");
}

/* 1.8 + 5.0 x >= 4 mA at the low tolerance, and 2.2 + 5.2 x <= 6.5 mA at the high one. */
TEST(amplitude_dimming_runs_from_4_ma_to_the_envelope)
{
    assert_codes(SECTION(EW02_V4, CARD_PWM_AMPLITUDE, ""), 444, 823,
                 "min_current 4 mA (amplitude dimming)");
}

TEST(the_config_narrows_both_ends)
{
    assert_codes(SECTION(XG09_V5, CARD_MAX8759, "min_duty = 40 %\nmax_duty = 75 %\n"), 102, 191,
                 "min_duty 40 % (config)");
    assert_codes(SECTION(XG09_V4, CARD_MAX8759, "min_current = 2 mA\n"), 0x4c, 0xff,
                 "min_current 3 mA (profile)");
}

TEST(a_measured_table_is_trusted_only_at_its_points)
{
    assert_codes(
        SECTION(XG09_V5, CARD_MAX8759, "duty_table = 0: 10%, 0x20: 14%, 0x30: 25%, 0xff: 100%\n"),
        0x30, 0xff, "min_duty 15 % (built-in limit)");
    assert_codes(SECTION(XG09_V5, CARD_BYTE, "duty_table = 0: 100%, 0xe0: 16%, 0xff: 6%\n"), 0xe0,
                 0x00, "min_duty 15 % (built-in limit)");
}

/* Past 545, this card's input of 0-1.8 V would be given up to 3.3 V. */
TEST(no_code_past_a_tables_brightest_point_is_permitted)
{
    assert_codes("[display a]\npanel = generic-ccfl\nrated_current = 6 mA\ninverter = pwm\n"
                 "pwm_chip = 0\nlamp_gpio = a:1\nduty_table = 109: 20 %, 164: 30 %, 545: 100 %\n",
                 164, 545, "min_current 3 mA (profile)");
    assert_codes(SECTION(XG09_V5, CARD_BYTE, "duty_table = 0x30: 90%, 0xe0: 16%\n"), 0xe0, 0x30,
                 "min_duty 15 % (built-in limit)");
}

/* Each is worked out from the card's and the panel's figures, and not by our code. */
static const struct {
    enum panel_name panel;
    enum card card;
    unsigned int floor, ceiling;
    const char *rule;
} ends[] = {
    /* The line in I squared from 2.7 mA at 30 % to 5.5 mA is at 2 mA at 19.97 %, or 108.8 of 545.
     * The next 255th is 28, or 109.8. */
    {EW03_VB, CARD_PWM_FILTERED, 110, 545, "min_current 2 mA (built-in limit)"},
    /* 30 % * (3 / 2.7)^2 is 37.04 %, or 201.9 of 545. The next 255th is 52, or 203.9. */
    {GENERIC, CARD_PWM_FILTERED, 204, 545, "min_current 3 mA (profile)"},
    /* 1.8 + 5.0 x >= 4 and 2.2 + 5.2 x <= 6.5 mA, with x from 0 at code 3000 to 1 at 500. */
    {EW03_VB, CARD_DAC, 1900, 933, "min_current 4 mA (amplitude dimming)"},
    {EW03_VB, CARD_ON_OFF, 1, 1, "min_duty 15 % (built-in limit)"},
    /* 15 % of 126 is 18.9, and (3.5 / 5.5)^2 of it is 51.02. The codes start at 1. */
    {EW03_VB, CARD_DS3881, 20, 127, "min_duty 15 % (built-in limit)"},
    {LQ104, CARD_DS3882_NO_PIN, 53, 127, "min_current 3.5 mA (profile)"},
    /* (4.5 / 5.0)^2 is 81 %. The next 255th is 207, or 81.18 %. */
    {LQ057, CARD_PWM_NO_PIN, 812, 1000, "min_current 4.5 mA (profile)"},
    {EW03_VB, CARD_BACKLIGHT, 14400, 96000, "min_duty 15 % (built-in limit)"},
    /* 15 % of 128 is 19.2, counted down from 128. */
    {EW03_VB, CARD_POT_NO_PIN, 108, 0, "min_duty 15 % (built-in limit)"},
    {EW03_VB, CARD_DIM_ONLY, 39, 255, "min_duty 15 % (built-in limit)"},
};

TEST_EACH(each_card_has_the_floor_and_ceiling_of_its_figures, ARRAY_SIZE(ends))
{
    assert_codes(board_section(BOARD(ends[_i].panel, ends[_i].card, RAILS_NONE), "lcd", "").text,
                 ends[_i].floor, ends[_i].ceiling, ends[_i].rule);
}

TEST(dimmed_current_never_lowers_the_floor)
{
    assert_codes(SECTION(GENERIC, CARD_MAX8759, "dimmed_current = 5 mA at 10 %\n"), 0x4c, 0xff,
                 "min_current 3 mA (profile)");
}

TEST(luminance_is_scaled_from_the_current_at_which_it_is_rated)
{
    const struct rig *rig = rig_new(BOARD(LQ057, CARD_PWM_NO_PIN, RAILS_NONE), "");

    ck_assert_double_eq_tol(estimate_nits(rig->config, 1000), 350 * 5.1 / 5, 0.01);
}

/* Rule 1 is checked by the board's judge, on what reaches the chip. */
TEST_EACH(every_tenth_of_a_percent_is_permitted_monotonic_and_read_back,
          PANEL_COUNT *(CARD_DIM_ONLY + 1))
{
    struct rig *rig = rig_lit(BOARD(_i % PANEL_COUNT, _i / PANEL_COUNT, RAILS_NONE), "");
    const struct limits *limits = &rig->config->limits;
    double light = 0;

    for (int tenths = 0; tenths <= 1000; tenths++) {
        controller_set_level(&rig->controller, level_from_percent(tenths / 10.0), 0);
        rig_run(0);

        const struct view view = sim_board_view(&rig->board);
        const uint32_t step = scale_step(&limits->scale, rig->controller.inverter.code);
        EXPECT(view.lamp && limits_permit(limits, step), "%d: not permitted", tenths);
        EXPECT(view.duty_min * view.burst_min_ma >= light, "%d: dimmer than the last", tenths);
        EXPECT(level_to_percent(rig->controller.fade.target) == tenths / 10.0, "%d", tenths);
        EXPECT(tenths > 0 || step == limits->floor_step, "0 %% is not the floor");
        EXPECT(tenths < 1000 || step == limits->ceiling_step, "100 %% is not the ceiling");
        light = view.duty_min * view.burst_min_ma;
    }
}

TEST_EACH(each_step_has_a_level_that_gives_it, PANEL_COUNT *CARD_COUNT)
{
    const struct rig *rig = rig_new(BOARD(_i % PANEL_COUNT, _i / PANEL_COUNT, RAILS_NONE), "");
    const struct limits *limits = &rig->config->limits;

    /* This one has more steps than there are levels. */
    if (_i / PANEL_COUNT == CARD_BACKLIGHT) {
        for (uint16_t level = 0; level <= LEVEL_MAX; level++)
            EXPECT(curve_step(limits, curve_level(limits, curve_step(limits, level))) ==
                       curve_step(limits, level),
                   "level %u", level);
        return;
    }
    for (uint32_t step = limits->floor_step; step <= limits->ceiling_step; step++) {
        EXPECT(curve_step(limits, curve_level(limits, step)) == step, "step %u", step);
        EXPECT(curve_find(limits, estimate_ma, rig->config, estimate_ma(rig->config, step)) == step,
               "the current of step %u", step);
    }
}

/* The floor, 39/255, is L* 46.03. Halfway to 100 is L* 73.02, which is 45.2 % of the light. */
TEST(half_brightness_is_half_the_lightness)
{
    const struct rig *rig = rig_new(BOARD(XG09_V5, CARD_MAX8759, RAILS_PLAIN), "");

    ck_assert_uint_eq(curve_step(&rig->config->limits, 5000), 115);
}

TEST(steps_saturate_and_do_not_drift)
{
    ck_assert_uint_eq(level_add(9900, 5), LEVEL_MAX);
    ck_assert_uint_eq(level_add(100, -1e300), 0);
    ck_assert_uint_eq(level_add(level_add(3330, 0.005), -0.005), 3330);
    ck_assert_uint_eq(level_add(level_add(3330, 10), -10), 3330);
}

TEST(nothing_is_written_when_no_step_is_permitted)
{
    struct rig *rig = rig_lit(BOARD(XG09_V5, CARD_MAX8759, RAILS_PLAIN), "");
    struct limits limits = rig->config->limits;
    struct inverter inverter = rig->controller.inverter;
    const uint64_t transfers = rig->board.transfers;

    limits.floor_step = 0;
    inverter.limits = &limits;
    ck_assert_int_eq(inverter_set_level(&inverter, 0, LAMP_ENABLED), -ERANGE);
    ck_assert_uint_eq(rig->board.transfers, transfers);
}

TEST(a_fade_writes_each_code_once_and_can_be_retargeted)
{
    struct rig *rig =
        rig_lit(BOARD(XG09_V5, CARD_MAX8709, RAILS_PLAIN), "default_brightness = 0 %\n");
    const uint64_t writes = rig->board.code_writes;

    controller_set_level(&rig->controller, LEVEL_MAX, 4000);
    rig_run(4 * SECOND);
    ck_assert_uint_eq(rig->board.code_writes - writes, 26);
    ck_assert_uint_eq(rig->board.chip.brightness, 0x00);

    controller_set_level(&rig->controller, 0, 1000);
    rig_run(500 * MSEC);
    controller_set_level(&rig->controller, 7000, 1000);
    ck_assert_uint_eq(rig->controller.level, 5000);
    rig_run(500 * MSEC);
    ck_assert_uint_eq(rig->controller.level, 6000);
    rig_run(500 * MSEC);
    ck_assert_uint_eq(rig->controller.level, 7000);
}
