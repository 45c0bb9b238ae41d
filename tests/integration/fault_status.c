/* What status says of each fault: its cause, its remedy, and whether the display will recover. */
#include "support/service.h"

#include <signal.h>

#define BY_ITSELF "by itself"

static const char *section(enum card card, enum rails rails, const char *more)
{
    const struct board_kind kind = {XG09_V5, card, rails};

    return test_format("%spoll_interval = 100 ms\n", board_section(kind, "lcd", more).text);
}

static void start(enum card card, enum rails rails, const char *more)
{
    service_simulate(section(card, rails, more));
    ctl("on");
}

static void inject(const char *event, const char *fault)
{
    ctl("simulate", event);
    await_property("lcd", "Fault", fault);
}

static const struct {
    const char *event, *fault, *cause, *remedy, *recovery;
} lasting_faults[] = {
    {"overcurrent", "overcurrent", "the lamp current is too high", "look for a short",
     "The display stays off until 'inverterctl clear-fault'"},
    {"vdd-loss", "vdd-lost", "VDD is not good", "check the panel's supply",
     "The lamp comes back when that is mended"},
    {"bus-error", "bus-error", "a transfer keeps failing (address 0x", "check the wiring",
     "The lamp comes back when that is mended"},
    {"overheat", "temperature", "the temperature is outside the panel's range (60.0 C)",
     "check the ventilation", "The display recovers by itself once the temperature"},
    {"no-device", "no-device", "a device is missing or busy", "chip of vdd_gpio",
     "An output cannot be written, so the lamp cannot be turned off. The display starts when all "
     "its devices can be opened. High voltage: disconnect the card's supply before you touch it"},
};

TEST_EACH(a_fault_has_a_cause_a_remedy_and_a_recovery, ARRAY_SIZE(lasting_faults))
{
    const bool latches = text_equal(lasting_faults[_i].fault, "overcurrent");

    start(CARD_MAX8759, RAILS_FULL, "");
    assert_lacks(ctl("status"), "Cause");
    assert_contains(ctl("status", "--json"), "\"fault_cause\": null, \"fault_remedy\": null");
    inject(lasting_faults[_i].event, lasting_faults[_i].fault);
    /* That the lamp's line cannot be written is known only after a few attempts. */
    if (text_equal(lasting_faults[_i].fault, "no-device"))
        await_property("lcd", "FaultRecovery", lasting_faults[_i].recovery);

    const char *status = ctl("status");
    assert_contains(status,
                    test_format("  Fault        %s%s\n  Cause        %s", lasting_faults[_i].fault,
                                latches ? " (latched)" : "", lasting_faults[_i].cause));
    assert_contains(strstr(status, "\n  Remedy       "), lasting_faults[_i].remedy);
    assert_contains(status, test_format("\n  Recovery     %s", lasting_faults[_i].recovery));
    assert_lacks(status, "Warning      the chip");
    assert_lacks(status, "Warning      the temperature");
    if (!text_equal(lasting_faults[_i].fault, "temperature"))
        assert_lacks(status, BY_ITSELF);

    ctl("simulate", "none");
    if (latches)
        ctl("clear-fault");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "FaultRecovery"), "");
}

TEST_EACH(a_lamp_that_is_being_tried_again_is_not_said_to_come_back, 2)
{
    const char *fault = _i ? "lamp-out" : "strike-failure";

    start(CARD_MAX8759, RAILS_PLAIN, "strike_time = 1 s\n");
    ctl("lamp", _i ? "on" : "off");
    struct process monitor = gdbus_monitor();
    ctl("simulate", "open-lamp");
    if (!_i)
        ctl_refuses(1, fault, "on");

    const char *line = process_await_line(&monitor, "'FaultRecovery'");
    assert_contains(line, fault);
    assert_contains(line, "Trying again (attempt 2 of 3); if the last fails, the fault latches");
    process_finish(&monitor, SIGTERM);
    if (!_i)
        assert_contains(ctl("status"), "strike-failure (latched)\n  Cause        the lamp did not");
}

TEST(a_lamp_that_is_not_wanted_is_not_said_to_come_back)
{
    start(CARD_MAX8759, RAILS_FULL, "");
    inject("overheat", "temperature");
    ctl("off");
    assert_contains(ctl("status"), "The lamp is not asked for, so it stays off");
    assert_lacks(ctl("status"), BY_ITSELF);
}

TEST(a_lamp_that_cannot_be_turned_off_is_not_said_to_be_off)
{
    start(CARD_MAX8759, RAILS_PLAIN, "");
    ctl("simulate", "stuck-lines");
    inject("overcurrent", "overcurrent");
    ctl_refuses(1, "the lamp cannot be turned off", "off");
    assert_contains(property("lcd", "FaultRecovery"), "the lamp cannot be turned off");
    assert_contains(property("lcd", "FaultRecovery"), "'inverterctl clear-fault'");
    ctl("simulate", "none");
    await_property("lcd", "FaultRecovery", "The display stays off until 'inverterctl clear-fault'");
}

TEST(dim_only_wiring_says_that_the_lamp_stays_on_and_how_the_fault_ends)
{
    start(CARD_DIM_ONLY, RAILS_NONE, "");
    inject("overheat", "temperature");
    assert_contains(ctl("status"),
                    "cannot be turned off for this. The fault ends when that is mended");
}

TEST(a_latched_fault_on_dim_only_wiring_does_not_call_the_display_off)
{
    start(CARD_MAX8759, RAILS_NONE, "");
    inject("overcurrent", "overcurrent");
    scratch_write("inverterd.conf", section(CARD_DIM_ONLY, RAILS_NONE, ""));
    ctl("reload");
    assert_contains(
        ctl("status"),
        "cannot be turned off for this. The fault stays until 'inverterctl clear-fault'");
}

static void start_with_state(void)
{
    service_start("--simulate=auo-b141xg09-v5", "--state-dir", scratch_path("state"));
}

TEST(the_wait_for_the_strike_budget_is_given)
{
    for (int crashes = 0; crashes <= 5; crashes++) {
        start_with_state();
        await_property("lcd", "State", "on");
        process_finish(&service_daemon, SIGKILL);
    }
    start_with_state();
    await_property("lcd", "ReadBack", "vdd=1\nvideo=1\nlamp=0\ncode=255\n");
    assert_contains(ctl("status"), "Cause        the lamp has been struck too often");
    assert_contains(ctl("status"), "The display recovers by itself. To spare the lamp, its next "
                                   "strike without a request is in 3");
    assert_contains(ctl("status"), " minutes; 'inverterctl on' tries at once");

    inject("overheat", "temperature");
    assert_contains(ctl("status"), "inside that range. To spare the lamp, its next strike");
}

TEST_EACH(the_remedy_for_a_lamp_that_goes_out_names_limits_that_its_card_has, 3)
{
    static const struct {
        enum card card;
        const char *advice;
    } rows[] = {
        {CARD_MAX8759, "when bright, lower max_duty; if only when dim, raise min_duty."},
        {CARD_PWM_AMPLITUDE,
         "when bright, lower max_current; if only when dim, raise min_current."},
        {CARD_ON_OFF, "does this; check the supply, or replace the lamp"},
    };

    start(rows[_i].card, RAILS_PLAIN, "strike_time = 1 s\n");
    inject("lamp-out", "lamp-out");
    assert_contains(service_stop(), rows[_i].advice);
}

TEST(a_simulated_lamp_is_shown_as_it_is_even_if_the_wiring_cannot_see_it)
{
    start(CARD_BYTE, RAILS_PLAIN, "");
    assert_contains(ctl("status"), "Simulated    the lamp is lit");
    ctl("simulate", "open-lamp");
    assert_contains(ctl("status"), "State        on\n");
    assert_contains(ctl("status"), "Simulated    the lamp is dark");
}

TEST(a_lamp_that_cannot_be_turned_off_comes_with_a_warning_of_high_voltage)
{
    start(CARD_MAX8759_NO_PIN, RAILS_PLAIN, "");
    inject("bus-error", "bus-error");
    assert_contains(ctl("status"), "disconnect the card's supply before you touch it");
    ctl("simulate", "none");
    await_property("lcd", "Fault", "");
}
