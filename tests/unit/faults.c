/* The supervisor's table: each fault, in each state, on each card that can see it. */
#include "support/rig.h"
#include "support/test.h"

#include <math.h>

#define VB(card) BOARD(EW03_VB, card, RAILS_FULL)

#define EVERY_CARD UINT32_MAX
#define FAULT_PIN (BIT(CARD_PWM) | BIT(CARD_ON_OFF))
#define SEES_LAMP                                                                                  \
    (FAULT_PIN | BIT(CARD_MAX8709) | BIT(CARD_MAX8759) | BIT(CARD_MAX8759_NO_PIN) |                \
     BIT(CARD_PWM_AMPLITUDE) | BIT(CARD_DS3881) | BIT(CARD_DS3882_NO_PIN))

static const struct {
    enum sim_event event;
    const char *fault;
    uint32_t cards; /* those that can see it */
    bool latches;
} table[] = {
    {SIM_OPEN_LAMP, "strike-failure", SEES_LAMP, true},
    {SIM_LAMP_OUT, "lamp-out", SEES_LAMP, true},
    {SIM_OVERCURRENT, "overcurrent", SEES_LAMP, true},
    {SIM_VDD_LOSS, "vdd-lost", EVERY_CARD, false},
    {SIM_BUS_ERROR, "bus-error", ~BIT(CARD_ON_OFF), false},
    {SIM_OVERHEAT, "temperature", EVERY_CARD, false},
    {SIM_INVERTER_RESET, "", EVERY_CARD, false},
};

static void bring_to(struct rig *rig, enum state state)
{
    rig_start(rig, state == STATE_OFF ? BEGIN_OFF : BEGIN_LIT);
    if (state == STATE_STRIKING && !rig->config->supervision.watches_lamp)
        state = STATE_ON;
    if (state == STATE_POWERING_UP)
        rig_run(500 * MSEC);
    if (state > STATE_ON)
        rig_await(rig, STATE_ON);
    if (state == STATE_FAULT)
        controller_latch(&rig->controller, FAULT_LAMP_OUT);
    else if (state > STATE_ON)
        controller_request(&rig->controller, state == STATE_BLANKED ? TARGET_BLANK : TARGET_OFF);
    rig_await(rig, state);
}

TEST_EACH(each_fault_in_each_state_ends_as_the_table_says,
          ARRAY_SIZE(table) * CARD_COUNT * STATE_COUNT)
{
    const enum card card = _i % CARD_COUNT;
    const size_t row = _i / CARD_COUNT / STATE_COUNT;
    const bool seen = table[row].cards & BIT(card);
    /* A fault pin does not say why. */
    const bool unnamed = (FAULT_PIN & BIT(card)) && table[row].event == SIM_OVERCURRENT;
    struct rig *rig = rig_new(VB(card), "");
    struct controller *controller = &rig->controller;

    bring_to(rig, _i / CARD_COUNT % STATE_COUNT);
    rig_inject(rig, table[row].event);
    rig_run(3 * SECOND);
    if (_i / CARD_COUNT % STATE_COUNT == STATE_FAULT)
        controller_clear_fault(controller);
    controller_request(controller, TARGET_LIT);
    rig_run(30 * SECOND);
    ck_assert_str_eq(rig_fault(rig), !seen ? "" : unnamed ? "strike-failure" : table[row].fault);
    ck_assert_int_eq(rig_state(rig), *rig_fault(rig) ? STATE_FAULT : STATE_ON);
    if (*rig_fault(rig) && !rig_has_pin(rig) && table[row].event == SIM_BUS_ERROR)
        ck_assert(rig->board.level[LINE_VDD] || !sim_board_view(&rig->board).lamp);
    else
        ck_assert_int_eq(sim_board_view(&rig->board).lamp, !*rig_fault(rig));

    rig_inject(rig, SIM_NONE);
    rig_run(30 * SECOND);
    ck_assert_int_eq(rig_state(rig), seen && table[row].latches ? STATE_FAULT : STATE_ON);
    controller_clear_fault(controller);
    rig_await(rig, STATE_ON);
    rig_run(SECOND);
    ck_assert(sim_board_lamp_lit(&rig->board) || !seen);
}

TEST(a_lamp_that_will_not_strike_gets_three_attempts_with_pauses)
{
    struct rig *rig = rig_new(VB(CARD_MAX8759), "");

    sim_board_inject(&rig->board, SIM_OPEN_LAMP);
    rig_start(rig, BEGIN_LIT);
    rig_run(3 * SECOND);
    ck_assert_int_eq(controller_outcome(&rig->controller, TARGET_LIT), OUTCOME_PENDING);
    rig_run(HOUR);
    ck_assert_str_eq(rig_edges(rig),
                     "vdd+@410 video+@420 lamp+@620 lamp-@2020 lamp+@3020 lamp-@4420 "
                     "lamp+@5420 lamp-@6820 video-@7020 vdd-@7020");
    ck_assert_int_eq(controller_outcome(&rig->controller, TARGET_LIT), OUTCOME_FAILED);
    ck_assert_uint_eq(rig->controller.supervisor.counters.strikes, 3);
    ck_assert_uint_eq(rig->controller.supervisor.counters.failed_strikes, 3);
    ck_assert_uint_eq(rig->controller.supervisor.counters.alight_us, 0);
}

static void go_out_once(struct rig *rig)
{
    rig_inject(rig, SIM_LAMP_OUT);
    rig_await(rig, STATE_FAULT);
    rig_inject(rig, SIM_NONE);
}

TEST_EACH(only_a_minute_alight_gives_the_lamp_its_attempts_back, 2)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    for (int i = 0; i < 2; i++) {
        go_out_once(rig);
        rig_await(rig, STATE_ON);
        rig_run(i && _i ? 60 * SECOND : 58 * SECOND);
    }
    go_out_once(rig);
    ck_assert_int_eq(rig->controller.supervisor.recovery.latched, _i ? FAULT_NONE : FAULT_LAMP_OUT);
}

TEST(overcurrent_is_never_retried)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8709), "");

    rig_inject(rig, SIM_OVERCURRENT);
    rig_run(HOUR);
    ck_assert_str_eq(rig_edges(rig), "lamp-@1000 video-@1200 vdd-@1200");
}

TEST(a_dip_of_vdd_drops_lamp_and_video_at_once_and_recovers_in_order)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    rig_inject(rig, SIM_VDD_LOSS);
    rig_inject(rig, SIM_NONE);
    rig_await(rig, STATE_ON);
    ck_assert_str_eq(rig_edges(rig), "lamp-@0 video-@0 vdd-@0 vdd+@1000 video+@1010 lamp+@1210");
}

TEST(a_fault_pin_acts_on_its_edge)
{
    struct rig *rig = rig_lit(VB(CARD_PWM), "poll_interval = 10 s\n");

    rig_inject(rig, SIM_LAMP_OUT);
    ck_assert_uint_eq(rig_await(rig, STATE_FAULT), 0);
}

TEST(one_failed_transfer_is_no_fault)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    rig->board.glitch = GLITCH_DROPPED;
    rig_run(10 * SECOND);
    ck_assert_str_eq(rig_edges(rig), "");
    ck_assert_uint_eq(rig->controller.supervisor.recovery.raised, 0);
}

TEST(with_only_a_register_a_dead_bus_keeps_vdd_up_and_keeps_trying)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759_NO_PIN), "");

    rig_inject(rig, SIM_BUS_ERROR);
    controller_request(&rig->controller, TARGET_OFF);
    rig_run(HOUR);
    ck_assert_str_eq(rig_edges(rig), "");
    rig_inject(rig, SIM_NONE);
    ck_assert_uint_le(rig_await(rig, STATE_OFF), 2 * SECOND);
}

static double level_at(struct rig *rig, double degrees)
{
    rig->board.temperature_mc = llround(degrees * 1000);
    rig_run(5 * SECOND);
    return sim_board_view(&rig->board).lamp ? level_to_percent(rig->controller.level) : -1;
}

TEST(heat_lowers_the_ceiling_then_turns_off_and_recovers_with_hysteresis)
{
    static const double steps[][2] = {{45, 100}, {46, 86},   {45.8, 86}, {45.4, 100},
                                      {50, 30},  {50.1, -1}, {47.1, -1}, {47, 72},
                                      {0, 100},  {-0.1, -1}, {2.9, -1},  {3, 100}};
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "default_brightness = 100 %\n");

    for (size_t i = 0; i < ARRAY_SIZE(steps); i++)
        ck_assert_msg(level_at(rig, steps[i][0]) == steps[i][1], "at %g C", steps[i][0]);
    ck_assert_uint_eq(rig->controller.fade.target, LEVEL_MAX);
}

TEST(the_config_can_make_heat_a_warning)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "temperature_action = warn\n");

    ck_assert_double_eq(level_at(rig, 60), 80);
    ck_assert_uint_eq(rig->controller.supervisor.recovery.raised, BIT(FAULT_TEMPERATURE));
    ck_assert_str_eq(rig_fault(rig), "");
}

TEST(a_hot_panel_is_never_powered_and_a_failed_sensor_does_not_cool_it)
{
    struct rig *rig = rig_new(VB(CARD_MAX8759), "");

    rig_start(rig, BEGIN_OFF);
    rig_run(MINUTE);
    rig_inject(rig, SIM_OVERHEAT);
    controller_request(&rig->controller, TARGET_LIT);
    rig_run(MINUTE);
    rig_inject(rig, SIM_SENSOR_FAILURE);
    level_at(rig, 20);
    ck_assert_str_eq(rig_edges(rig), "");
    ck_assert_str_eq(rig_fault(rig), "temperature");
    ck_assert(isnan(rig->controller.monitor.sensors[SENSOR_TEMPERATURE].value));
    ck_assert_int_eq(rig->controller.monitor.source_error[SENSOR_TEMPERATURE], -EIO);

    controller_clear_fault(&rig->controller);
    rig_await(rig, STATE_ON);
}

TEST_EACH(a_reset_or_a_foreign_write_is_put_right_within_one_poll, CARD_COUNT)
{
    struct rig *rig = rig_lit(VB(_i), "");
    const struct view before = sim_board_view(&rig->board);
    const struct scale *scale = &rig->config->limits.scale;

    for (int round = 0; round < 8; round++) {
        if (round % 2)
            rig_inject(rig, SIM_INVERTER_RESET);
        else
            rig_put_code(rig, scale_code(scale, scale->steps / 9));
        rig_run(SECOND);

        const struct view now = sim_board_view(&rig->board);
        ck_assert(now.lamp && now.duty_min == before.duty_min &&
                  now.burst_min_ma == before.burst_min_ma);
        rig_await(rig, STATE_ON);
        rig_run(BUDGET_PERIOD_US);
    }
}

TEST(a_lamp_bit_that_another_program_sets_is_cleared_again)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    controller_request(&rig->controller, TARGET_BLANK);
    rig_run(0);
    rig->board.chip.control = 0x05;
    rig_run(SECOND);
    ck_assert_uint_eq(rig->board.chip.control, 0x04);
}

TEST(an_inverter_that_resets_at_every_strike_is_not_struck_for_ever)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    for (int i = 0; i < 100; i++) {
        rig_inject(rig, SIM_INVERTER_RESET);
        rig_run(200 * MSEC);
    }
    ck_assert_str_eq(rig_fault(rig), "bus-error");
    ck_assert_uint_le(rig->controller.supervisor.counters.strikes, 4);
}

TEST_EACH(nothing_is_polled_while_the_display_is_off_unless_a_reset_can_light_it, CARD_COUNT)
{
    struct rig *rig = rig_lit(VB(_i), "");

    controller_request(&rig->controller, TARGET_OFF);
    rig_await(rig, STATE_OFF);
    ck_assert_int_eq(scheduler_run(&rig_scheduler) == NEVER,
                     rig_has_pin(rig) || _i == CARD_MAX8759_NO_PIN);
}

TEST(lamp_time_is_exact_between_polls_and_starts_again_for_a_new_lamp)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    rig_run(2500 * MSEC);
    ck_assert_uint_eq(controller_counters(&rig->controller).alight_us, 2500 * MSEC);
    controller_set_counters(&rig->controller, (struct lamp_counters){0});
    rig_run(100 * MSEC);
    ck_assert_uint_eq(controller_counters(&rig->controller).alight_us, 100 * MSEC);
    ck_assert_uint_eq(controller_counters(&rig->controller).strikes, 0);
}

TEST(a_current_sensor_is_still_read_while_the_bus_is_down)
{
    struct rig *rig =
        rig_lit(VB(CARD_MAX8759_NO_PIN), "current_sensor = x\ncurrent_scale = 1 uA\n");
    const uint16_t code = rig->board.chip.brightness;

    rig_inject(rig, SIM_BUS_ERROR);
    controller_set_level(&rig->controller, 0, 0);
    rig_await(rig, STATE_FAULT);
    ck_assert_uint_eq(rig->controller.inverter.held_code, code);
    rig_inject(rig, SIM_OVERCURRENT);
    /* One poll, and the reading that confirms it. */
    rig_run(SECOND + 250 * MSEC);
    ck_assert_str_eq(rig_fault(rig), "overcurrent");
}

TEST(heat_is_recorded_at_the_level_that_the_lamp_had)
{
    struct rig *rig = rig_lit(VB(CARD_MAX8759), "");

    rig_inject(rig, SIM_OVERHEAT);
    rig_await(rig, STATE_FAULT);
    ck_assert_uint_eq(rig->controller.level_at_fault, 8000);
}
