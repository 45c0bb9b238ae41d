/* 'inverterctl setup' where no level suits both polarities, so the signal is checked first. */
#include "support/setup_user.h"

#include <signal.h>

/* This panel's floor is far above one half, so it has no level that suits either polarity. */
#define HIGH_FLOOR                                                                                 \
    {"Which panel is it?", "sharp-lq057q3dc02"},                                                   \
    {                                                                                              \
        "at full brightness", "5.0-5.2 mA"                                                         \
    }

TEST_EACH(with_no_level_safe_both_ways_a_meter_comes_before_any_light, 2)
{
    struct user user = {
        .replies = {REPLIES(HIGH_FLOOR, {"at which end", _i ? "low" : "high"}), pwm_card}};

    setup_daemon_start("", polarities[_i]);
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "No level is safe both ways");
    user_go_to(&user, "Read the meter");
    for (const char *const *output = ARGV("OwnsVdd", "OwnsVideo", "CanSwitch"); *output; output++)
        ck_assert_str_eq(property("setup", *output), "0");
    user_go_to(&user, "HIGH VOLTAGE");

    /* Before the supply is asked for, the signal is at a permitted level, the right way round. */
    assert_lacks(user.terminal.transcript, "Connect the card's supply");
    ck_assert_double_ge(property_number("setup", "SimulatedMeanMa"), 4);

    /* The simulator cannot know that the card had no supply so far. */
    const size_t unpowered = strlen(test_read_file(service_daemon.errors_path));
    expect_success(&user, user_finish(&user));
    expect_a_working_display();
    assert_contains(setup_config(), test_format("polarity = %s\n", polarities[_i]));
    assert_lacks(process_finish(&service_daemon, SIGTERM).err + unpowered, "safety rule");
}

TEST_EACH(a_range_of_one_code_or_a_few_is_no_wiring_fault, 2)
{
    struct user user = {
        .replies = {REPLIES({"at full brightness", _i ? "4.6-5.4 mA" : "4.5-5.5 mA"}, HIGH_FLOOR,
                            {"at which end", "high"}, {"How is the screen now?", "same"}),
                    pwm_card}};

    setup_daemon_start("", "normal");
    expect_success(&user, user_run(&user));
    ck_assert_str_eq(property("lcd", "State"), "on");
}

TEST_EACH(with_no_level_safe_both_ways_a_bus_card_goes_by_its_documents, 3)
{
    const char *const brightest[] = {"highest", "lowest", "unknown"};
    struct user user = {.replies = {REPLIES(HIGH_FLOOR, {"which code is brightest", brightest[_i]}),
                                    byte_card, pwm_card}};

    setup_daemon_start("", polarities[_i % 2]);
    if (_i < 2) {
        expect_success(&user, user_run(&user));
        expect_a_working_display();
    } else {
        ck_assert_int_eq(user_run(&user), 1);
        assert_lacks(service_stop(), "trying");
    }
}

TEST_EACH(an_off_code_at_the_bright_end_keeps_the_supply_off, 2)
{
    struct user user = {.replies = {REPLIES({"card's enable input", "none"}, {"fully off", "0"},
                                            {"at which end", _i ? "low" : "high"}),
                                    pwm_card}};

    setup_daemon_start("", "normal");
    ck_assert_int_eq(user_run(&user), _i);
    assert_contains(user.terminal.transcript, "the off code would light the lamp");
    if (_i) {
        assert_contains(user.terminal.transcript, "Keep the card's supply off");
        assert_lacks(user.terminal.transcript, "Connect the card's supply");
    } else {
        expect_a_working_display();
    }
}

TEST(a_kept_key_that_needs_a_switch_does_not_keep_the_signal_from_being_preset)
{
    struct user user = {.replies = {REPLIES(HIGH_FLOOR, {"at which end", "high"},
                                            {"present settings", "yes"}, {"Keep idle_off", "yes"}),
                                    pwm_card}};

    /* The old section is only in the file, so that no daemon here opens /dev/input. */
    setup_daemon_start("", "normal");
    scratch_write("inverterd.conf", QUICK_DISPLAY("lcd") "idle_off = 30 min\n");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "HIGH VOLTAGE");
    ck_assert_double_ge(property_number("setup", "SimulatedMeanMa"), 4);

    scratch_write("inverterd.conf", "");
    user_interrupt(&user);
}
