/* Safety rule 10 and staying lit, over 30 days of virtual time. The board counts the strikes. */
#include "support/rig.h"
#include "support/test.h"

#define DAY_MINUTES (24 * 60)
#define MONTH_MINUTES (30 * DAY_MINUTES)
#define STRIKES_A_DAY 50
/* The budget gains a strike within 32 minutes, and the lamp takes a moment to light. */
#define RETURN_MINUTES 33

static struct rig *rig;
static uint64_t seed;
static uint64_t next_minute_us;
static size_t minutes;
/* By the end of each minute. */
static uint64_t unasked[MONTH_MINUTES + DAY_MINUTES];
static uint64_t asked, asked_at_strike, most_in_a_day;
static bool is_asking;

static bool may_latch(enum sim_event event)
{
    return event == SIM_OPEN_LAMP || event == SIM_LAMP_OUT || event == SIM_OVERCURRENT;
}

static bool is_latched(void)
{
    return rig->controller.supervisor.recovery.latched != FAULT_NONE;
}

/* No software can keep a DS388x with no PDN line from lighting its lamp at a reset. */
static uint64_t strikes(void)
{
    return rig->board.strikes - rig->board.own_strikes;
}

static void end_minute(void)
{
    if (is_asking && strikes() > asked_at_strike) {
        is_asking = false;
        asked++;
    }
    unasked[++minutes] = strikes() - asked;

    const uint64_t in_a_day = unasked[minutes] - unasked[minutes - MIN(minutes, DAY_MINUTES)];
    most_in_a_day = MAX(most_in_a_day, in_a_day);
    EXPECT(in_a_day <= STRIKES_A_DAY, "%ju unasked strikes in the day before minute %zu",
           (uintmax_t)in_a_day, minutes);
    next_minute_us += MINUTE;
}

static void run(uint64_t duration_us)
{
    const uint64_t end_us = rig_clock.now_us + duration_us;

    do {
        rig_run(MAX(MIN(end_us, next_minute_us), rig_clock.now_us) - rig_clock.now_us);
        while (rig_clock.now_us >= next_minute_us)
            end_minute();
    } while (rig_clock.now_us < end_us);
}

static void begin(enum card card, enum rails rails, enum gpio_model model)
{
    rig = rig_new(BOARD(EW03_VB, card, rails), "poll_interval = 5 s\n");
    rig->board.gpio.model = model;
    sim_board_begin(&rig->board);
    rig_start(rig, BEGIN_LIT);
    rig_await(rig, STATE_ON);
    asked = strikes();
    next_minute_us = rig_clock.now_us + MINUTE;
}

/* The daemon hears at once of a chip that is removed. */
static void inject(enum sim_event event)
{
    rig_inject(rig, event);
    controller_check_devices(&rig->controller);
}

static void end_faults(void)
{
    rig_inject(rig, SIM_NONE);
    if (!hardware_gone(&rig->hardware))
        return;
    /* Opening blocks, so the daemon does not do it within T2 or T3. */
    while (scheduler_in_window(&rig_scheduler))
        run(MSEC);
    rig_replug(rig);
}

/* Nobody comes, unless a fault of the lamp itself has latched. */
static void assert_lamp_returns(bool latch_is_allowed)
{
    end_faults();
    for (int minute = 0; minute < RETURN_MINUTES && !is_latched(); minute++)
        run(MINUTE);
    if (is_latched()) {
        EXPECT(latch_is_allowed, "%s latched, by minute %zu", rig_fault(rig), minutes);
        is_asking = true;
        asked_at_strike = strikes();
        controller_clear_fault(&rig->controller);
        run(MINUTE);
    }
    const bool is_unseen = latch_is_allowed && !rig->config->supervision.watches_lamp;
    EXPECT(rig_state(rig) == STATE_ON && (sim_board_lamp_lit(&rig->board) || is_unseen),
           "%s and dark, with fault '%s', in minute %zu", state_name(rig_state(rig)),
           rig_fault(rig), minutes);
}

static uint64_t some_time(void)
{
    static const uint32_t longest_ms[] = {50, 3000, 20000, 600000};

    return test_random(&seed, longest_ms[test_random(&seed, ARRAY_SIZE(longest_ms))]) * MSEC;
}

#define EVENTS (SIM_EVENT_COUNT - 1)

/* It lasts for three days, and then comes and goes for the rest of the month. */
TEST_EACH(each_fault_for_30_days, EVENTS *CARD_COUNT)
{
    const enum sim_event event = 1 + _i / CARD_COUNT;

    seed = _i;
    begin(_i % CARD_COUNT, RAILS_FULL, (_i + _i / CARD_COUNT) % 3);
    inject(event);
    run(3 * 24 * HOUR);
    while (minutes < MONTH_MINUTES) {
        assert_lamp_returns(may_latch(event));
        for (const size_t until = minutes + 20 * 60; minutes < until;) {
            inject(event);
            run(some_time());
            end_faults();
            run(some_time());
        }
    }
    assert_lamp_returns(may_latch(event));
}

/* Half of the seeds leave out the lamp's own faults, so that nothing at all may latch. */
TEST_EACH(seeded_mixes_for_30_days, 2 * CARD_COUNT * RAILS_COUNT)
{
    const bool with_lamp_faults = _i / CARD_COUNT / RAILS_COUNT;

    seed = _i;
    begin(_i % CARD_COUNT, _i / CARD_COUNT % RAILS_COUNT, (_i + _i / CARD_COUNT) % 3);
    while (minutes < MONTH_MINUTES) {
        for (const size_t until = minutes + test_random(&seed, 12 * 60); minutes < until;) {
            const enum sim_event event = 1 + test_random(&seed, EVENTS);

            if (with_lamp_faults || !may_latch(event))
                inject(event);
            run(some_time());
            if (test_random(&seed, 2))
                end_faults();
        }
        assert_lamp_returns(with_lamp_faults);
    }
    ck_assert_uint_gt(most_in_a_day, 0);
}
