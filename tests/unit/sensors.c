/* Sensors that are slow, wrong or hung, and a lamp that draws too little. */
#include "support/rig.h"
#include "support/test.h"

#define VB(card) BOARD(EW03_VB, card, RAILS_FULL)

static struct rig *slow(enum card card, uint64_t delay_us)
{
    struct rig *rig = rig_new(VB(card), "");

    rig->sensor_delay_us = delay_us;
    return rig;
}

TEST(a_ds18b20_delays_no_request_to_a_running_display)
{
    struct rig *rig = slow(CARD_BYTE, 750 * MSEC);

    rig_start(rig, BEGIN_LIT);
    rig_await(rig, STATE_ON);
    for (int i = 0; i < 30; i++) {
        rig_run(100 * MSEC);
        controller_set_level(&rig->controller, i % 2 * LEVEL_MAX, 0);
        rig_run(0);
        ck_assert_uint_eq(rig->board.chip.brightness, rig->controller.code);
        controller_request(&rig->controller, TARGET_BLANK);
        ck_assert_uint_eq(rig_await(rig, STATE_BLANKED), 0);
        controller_request(&rig->controller, TARGET_LIT);
        ck_assert_uint_eq(rig_await(rig, STATE_ON), 0);
    }
}

TEST(a_hot_panel_is_not_powered_while_its_slow_sensor_is_read)
{
    struct rig *rig = slow(CARD_BYTE, 750 * MSEC);

    sim_board_inject(&rig->board, SIM_OVERHEAT);
    rig_start(rig, BEGIN_LIT);
    rig_run(MINUTE);
    ck_assert_str_eq(rig_edges(rig), "");
    ck_assert_str_eq(rig_fault(rig), "temperature");
}

TEST(a_hung_sensor_holds_the_start_for_five_seconds_and_is_named)
{
    struct rig *rig = slow(CARD_PWM_AMPLITUDE, NEVER);

    rig_start(rig, BEGIN_LIT);
    rig_await(rig, STATE_ON);
    ck_assert_str_eq(rig_edges(rig), "vdd+@5000 video+@5010 lamp+@5210");
    ck_assert_int_eq(rig->controller.monitor.source_error[SENSOR_TEMPERATURE], -ETIMEDOUT);
    ck_assert_int_eq(rig->controller.monitor.source_error[SENSOR_CURRENT], -ETIMEDOUT);

    rig->sensor_delay_us = 0;
    rig_run(2 * SECOND);
    ck_assert_double_eq(rig->controller.monitor.sensors[SENSOR_TEMPERATURE].value, 25000);
}

TEST_EACH(a_slow_current_sensor_tells_a_lit_lamp_from_an_open_one, 2 * 4)
{
    struct rig *rig = slow(CARD_PWM_AMPLITUDE, _i / 2 * 700 * MSEC);

    sim_board_inject(&rig->board, _i % 2 ? SIM_OPEN_LAMP : SIM_NONE);
    rig_start(rig, BEGIN_LIT);
    rig_run(MINUTE);
    ck_assert_str_eq(rig_fault(rig), _i % 2 ? "strike-failure" : "");
    ck_assert_uint_eq(rig->board.strikes, _i % 2 ? 3 : 1);
}

TEST_EACH(one_wrong_reading_of_either_sensor_changes_nothing, 2 * 12)
{
    struct rig *rig = rig_lit(VB(CARD_PWM_AMPLITUDE), "");
    const uint16_t code = rig->controller.code;

    rig_run(5 * SECOND);
    rig->board.glitch = _i % 2 ? GLITCH_FALSE : GLITCH_ALL_ONES;
    rig->board.glitch_after = _i / 2;
    rig_run(MINUTE);
    ck_assert_int_eq(rig->board.glitch, GLITCH_NONE);
    ck_assert_str_eq(rig_edges(rig), "");
    ck_assert_uint_eq(rig->controller.code, code);
}

TEST_EACH(the_floor_rises_until_the_lamp_draws_enough, 2)
{
    const char *more = _i ? "" : "current_sensor = x\ncurrent_scale = 1 uA\n";
    struct rig *rig = rig_lit(VB(_i ? CARD_PWM_AMPLITUDE : CARD_MAX8759), more);
    const struct sensor_state *current = &rig->controller.monitor.sensors[SENSOR_CURRENT];
    const double least_ua = (double)rig->config->limits.value[LIMIT_MIN_CURRENT];

    controller_set_level(&rig->controller, 0, 0);
    rig_run(MINUTE);
    const uint16_t floor_code = rig->controller.code;
    ck_assert_uint_eq(rig->controller.inverter.floor_step, 0);

    rig_inject(rig, SIM_LOW_CURRENT);
    rig_run(SECOND);
    ck_assert_double_lt(current->value, least_ua);
    rig_run(10 * SECOND);
    ck_assert_double_ge(current->value, least_ua);
    ck_assert_double_lt(current->value, 1.05 * least_ua);
    ck_assert_str_eq(rig_edges(rig), "");

    rig_inject(rig, SIM_NONE);
    controller_clear_fault(&rig->controller);
    rig_run(MINUTE);
    ck_assert_uint_eq(rig->controller.code, floor_code);
}

TEST(the_floor_never_rises_past_the_ceiling)
{
    struct rig *rig = rig_lit(VB(CARD_PWM_AMPLITUDE), "max_current = 5 mA\n");

    rig_inject(rig, SIM_LOW_CURRENT);
    rig_run(MINUTE);
    ck_assert_uint_eq(rig->controller.inverter.floor_step, rig->config->limits.ceiling_step);
    ck_assert_int_eq(rig_state(rig), STATE_ON);
}

TEST_EACH(a_filtered_current_counts_only_once_a_new_limit_has_settled, 2)
{
    struct rig *rig = rig_lit(VB(CARD_PWM_AMPLITUDE), "default_brightness = 100 %\n");

    rig_run(MINUTE);
    rig_reload(rig, VB(CARD_PWM_AMPLITUDE), "max_current = 5 mA\n");
    rig_run(CURRENT_SETTLE_US - !_i);
    for (int i = 0; i < 2; i++)
        controller_deliver_sample(&rig->controller, SENSOR_CURRENT,
                                  (struct sample){.value = 600, .started_us = rig_clock.now_us});
    rig_run(0);
    ck_assert_str_eq(rig_fault(rig), _i ? "overcurrent" : "");
}
