/* 'inverterctl setup' from start to end. Each test's daemon is also judged, as it is stopped. */
#include "support/setup_user.h"

#include <signal.h>

TEST(a_listed_panel_is_offered_by_its_edid_and_lit_after_the_warning)
{
    struct user user = {.replies = {REPLIES({"Which panel is it? [auo-b141ew03-vb]", ""},
                                            {"Which driver", "max8759"}, {"Which adapter", "sim"},
                                            {"7-bit address", "2Ch"}),
                                    pwm_card}};

    setup_daemon_start("", "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "HIGH VOLTAGE");
    assert_lacks(test_read_file(service_daemon.errors_path), "trying");
    user_go_to(&user, "Write it?");
    assert_contains(user.shown, "[display lcd] panel = auo-b141ew03-vb inverter = max8759");
    ck_assert_str_eq(setup_config(), "");
    expect_success(&user, user_finish(&user));
    expect_a_working_display();
    assert_lacks(setup_config(), "_duty");
    assert_lacks(setup_config(), "start");
}

TEST(a_panels_own_card_needs_only_its_wiring)
{
    struct user user = {.replies = {REPLIES({"Which panel is it?", "AUO-B141XG09-V2"},
                                            {"came with this panel", "yes"},
                                            {"7-bit address", "0x2c"}, {"Which adapter", "sim"}),
                                    pwm_card}};

    setup_daemon_start("", "inverted");
    expect_success(&user, user_run(&user));
    expect_a_working_display();
    assert_lacks(user.terminal.transcript, "Which driver");
    assert_lacks(setup_config(), "rated_current");
}

TEST(an_unlisted_panel_gets_a_profile_with_the_rest_marked_as_assumed)
{
    struct user user = {.replies = {unlisted_panel, pwm_card}};

    setup_daemon_start("", "normal");
    expect_success(&user, user_run(&user));
    expect_a_working_display();
    ck_assert_str_eq(property("lcd", "Model"), "Acme AC121 12.1\"");

    const char *profile = test_read_file(scratch_path("panels/acme-ac121-12-1.conf"));
    assert_contains(profile, "lamp_current = 2.5-6.5 mA\n");
    assert_contains(profile, "luminance_current = 5 mA\n");
    assert_contains(profile, "assumed = luminance, lamp_life\n");
    /* One step runs the card with its enable left out, which is no fact about the user's wiring. */
    assert_lacks(service_stop(), "only dims");
}

TEST_EACH(a_lamps_limits_and_the_cards_current_are_never_assumed, 2)
{
    const char *question = _i ? "at full brightness" : "least and greatest rms current";
    struct user user = {
        .replies = {REPLIES({"present settings", "yes"}), unlisted_panel, pwm_card}};

    setup_daemon_start(QUICK_DISPLAY("lcd"), "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, question);
    for (const char *const *evasion = ARGV("", "unknown", "none"); *evasion; evasion++) {
        user_type(&user, *evasion);
        ck_assert(user_await_question(&user) && user_is_asked(&user, question));
    }
    user_interrupt(&user);
}

TEST(a_filtered_pwm_gets_no_default_range_which_might_overdrive_the_input)
{
    struct user user = {
        .replies = {REPLIES({"Does a filter", "yes"}, {"The PWM frequency", "20 kHz"}), pwm_card}};

    setup_daemon_start("", "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Which codes span");
    user_type(&user, "");
    ck_assert(user_await_question(&user) && user_is_asked(&user, "Which codes span"));
    user_interrupt(&user);
}

TEST_EACH(a_card_of_either_polarity_is_found_out_and_the_floor_is_above_the_flicker, 2)
{
    struct user user = {.replies = {pwm_card}, .flickers_below_ma = 1.7};

    setup_daemon_start("", polarities[_i]);
    expect_success(&user, user_run(&user));
    expect_a_working_display();
    assert_contains(setup_config(), test_format("polarity = %s\n", polarities[_i]));
    /* 25 % of 6 mA flickers. */
    assert_contains(setup_config(), "min_duty = 30 %\n");
    const double floor_ma = lamp_ma_at("0");
    ck_assert(floor_ma >= 0.30 * 6 && floor_ma < 0.31 * 6);
    ck_assert_double_gt(lamp_ma_at("100"), 0.99 * 6);
}

static const struct {
    const struct reply *replies;
    const char *config;
    double flickers_below_ma;
} cards[] = {
    {REPLIES({"Which driver", "max8709"}, {"Which adapter", "sim"}, {"7-bit address", "0x2c"}),
     "inverter = max8709\n", 3},
    {byte_card, "inverter = smbus-byte\n", 2},
    {REPLIES({"Which driver", "sysfs"}, {"Which output", "sim:out_voltage0_raw"},
             {"Which codes span", "0-2233"}, {"duty of the lamp's bursts", "amplitude"},
             {"at full brightness", "6.8-7.4 mA"}, {"at the dim end", "1.8-2.2 mA"}),
     "min_current = ", 4.4},
    {REPLIES({"Does a filter", "yes"}, {"The PWM frequency", "20 kHz"},
             {"Which codes span", "0-545"}, {"Which level at that pin", "low"}),
     "lamp_gpio = LAMP active-low\n", 3},
};

TEST_EACH(each_kind_of_card_is_set_up_with_either_polarity, 2 * ARRAY_SIZE(cards))
{
    struct user user = {.replies = {cards[_i / 2].replies, pwm_card},
                        .flickers_below_ma = cards[_i / 2].flickers_below_ma};

    setup_daemon_start("", polarities[_i % 2]);
    expect_success(&user, user_run(&user));
    expect_a_working_display();
    assert_contains(setup_config(), cards[_i / 2].config);
    assert_contains(setup_config(), test_format("polarity = %s\n", polarities[_i % 2]));
    ck_assert_double_ge(lamp_ma_at("0"), user.flickers_below_ma);
}

TEST(a_card_that_only_dims_is_set_up_without_rails)
{
    struct user user = {
        .replies = {REPLIES({"card's enable input", "none"}, {"fully off", ""}), pwm_card}};

    setup_daemon_start("", "inverted");
    expect_success(&user, user_run(&user));
    expect_a_working_display();
    assert_contains(setup_config(), "lamp_gpio = none\n");
    assert_lacks(user.terminal.transcript, "Which line switches");
}

TEST(a_card_that_cannot_dim_is_only_lit)
{
    struct user user = {.replies = {REPLIES({"Which driver", "on-off"}), pwm_card}};

    setup_daemon_start("", "normal");
    expect_success(&user, user_run(&user));
    ck_assert_str_eq(property("lcd", "State"), "on");
    assert_lacks(user.terminal.transcript, "Watch the screen");
}

TEST(a_wrong_answer_at_each_prompt_is_refused_and_asked_for_again)
{
    struct user user = {.replies = {unlisted_panel, pwm_card}, .flickers_below_ma = 2};
    int prompts = 0;

    setup_daemon_start(QUICK_DISPLAY("lcd"), "inverted");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    for (; user_await_question(&user); prompts++) {
        const struct reply reply = user_think(&user);
        const char *question_end = user.shown + strlen(user.shown) - 20;

        user_type(&user, reply.wrong ?: "banana");
        EXPECT(user_await_question(&user) && user_is_asked(&user, question_end),
               "'%s' was taken at '%s'", reply.wrong ?: "banana", question_end);
        user_type(&user, reply.answer);
    }
    expect_success(&user, terminal_finish(&user.terminal));
    ck_assert_int_gt(prompts, 45);
    expect_a_working_display();
    assert_lacks(setup_config(), "banana");
}

TEST(one_slip_about_which_level_is_brighter_is_caught)
{
    struct user user = {.replies = {pwm_card}};

    setup_daemon_start("", "inverted");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "How is the screen now?");
    user_type(&user, "brighter");
    user_go_to(&user, "cannot both be right");
    expect_success(&user, user_finish(&user));
    assert_contains(setup_config(), "polarity = inverted\n");
}

TEST(two_slips_are_caught_at_the_first_step_down)
{
    struct user user = {.replies = {pwm_card}};

    setup_daemon_start("", "inverted");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    for (const char *const *slip = ARGV("brighter", "dimmer"); *slip; slip++) {
        user_go_to(&user, "How is the screen now?");
        user_type(&user, *slip);
    }
    /* The judge objects, since it holds the lamp to the step's min_duty. It is still in 30-70 %. */
    for (int step = 0; step < 2; step++) {
        user_go_to(&user, "How is the light?");
        ck_assert_double_eq_tol(property_number("setup", "SimulatedMeanMa"), 3, 1.2);
    }
    ck_assert_int_eq(user_finish(&user), 1);
    assert_contains(user.terminal.transcript, "the polarity is wrong after all");
    ck_assert_str_eq(setup_config(), "");
    ck_assert_int_eq(process_finish(&service_daemon, SIGTERM).status, 0);
}

static const struct {
    const struct reply *replies;
    const char *message;
} dead_ends[] = {
    {REPLIES({"at full brightness", "6.8 mA"}), "6.5 mA"},
    {REPLIES({"Is it safe", "no"}), "has not been changed"},
    {REPLIES({"is the lamp dark?", "no"}), "Cut the card's supply now"},
    {REPLIES({"Is the lamp lit?", "no"}), "connector. Press Enter when the supply is off."},
    {REPLIES({"How is the screen now?", "same"}), "ignores the level"},
    {REPLIES({"How is the light?", "flickers"}), "flickers this high up"},
    {REPLIES({"Write it?", "no"}), "has not been changed"},
};

TEST_EACH(a_step_that_fails_says_why_and_changes_nothing, ARRAY_SIZE(dead_ends))
{
    struct user user = {.replies = {dead_ends[_i].replies, pwm_card}};

    setup_daemon_start(QUICK_DISPLAY("lcd"), "normal");
    ck_assert_int_eq(user_run(&user), 1);
    assert_contains(user.terminal.transcript, dead_ends[_i].message);
    if (strstr(user.terminal.transcript, "lamp dark?") &&
        !strstr(user.terminal.transcript, "Write"))
        assert_contains(user.terminal.transcript, "comes back, and may light the lamp");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(setup_config(), QUICK_DISPLAY("lcd"));
}

TEST(after_a_failure_the_answers_are_offered_again)
{
    struct user user = {.replies = {REPLIES({"Is the lamp lit?", "no"}), pwm_card}};

    setup_daemon_start("", "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "questions again");
    ctl_refuses(1, "no display", "status");
    user_type(&user, "yes");
    user.replies[0] =
        REPLIES({"[pwm]", ""}, {"[5.5-6.5 mA]", ""}, {"[200 Hz]", ""}, {"[LAMP]", ""});
    expect_success(&user, user_finish(&user));
    assert_contains(user.terminal.transcript, "[5.5-6.5 mA]");
    expect_a_working_display();
}

static struct result run_from_pipe(const char *answers)
{
    return process_run(ARGV("sh", "-c", "cat \"$1\" | \"$0\" setup --display lcd", INVERTERCTL,
                            scratch_write("answers", answers)));
}

TEST(answers_from_a_pipe_give_the_same_config_and_a_refused_one_ends_it)
{
    struct user user = {.replies = {pwm_card}, .flickers_below_ma = 2};

    setup_daemon_start("", "inverted");
    expect_success(&user, user_run(&user));

    const char *by_hand = setup_config();
    scratch_write("inverterd.conf", "");
    ctl("reload");

    const struct result refused = run_from_pipe(test_replace(user.typed, "200 Hz", "fast"));
    ck_assert_int_eq(refused.status, 1);
    assert_contains(refused.err, "a pipe cannot be asked again");
    ck_assert_str_eq(setup_config(), "");

    ctl_output(run_from_pipe(user.typed));
    ck_assert_str_eq(setup_config(), by_hand);
}
