/* What 'inverterctl setup' makes of the config that it finds. */
#include "support/setup_user.h"

#include <sys/stat.h>

#define BEFORE "# The kiosk's screens\n" QUICK_DISPLAY("left") "\n# The main one\n"
#define AFTER "\n# The spare\n" QUICK_DISPLAY("right")
#define KIOSK BEFORE QUICK_DISPLAY("lcd") "temperature_sensor = lcd\n" AFTER

TEST(only_one_section_is_replaced_and_each_old_file_is_kept)
{
    struct user user = {
        .replies = {REPLIES({"present settings", "yes"}, {"Keep ", "yes"}), pwm_card}};
    struct stat status;

    setup_daemon_start(KIOSK, "normal");
    scratch_write("inverterd.conf.old", "an earlier copy");
    chmod(scratch_path("inverterd.conf"), 0640);
    ctl("--display", "left", "on");
    user_start(&user, ARGV(INVERTERCTL, "--display", "lcd", "setup"));
    expect_success(&user, user_finish(&user));

    ck_assert(text_after(setup_config(), BEFORE "[display lcd]\n"));
    ck_assert_str_eq(strstr(setup_config(), AFTER), AFTER);
    assert_contains(setup_config(), "temperature_sensor = lcd\n");
    ck_assert_str_eq(property("lcd", "Inverter"), "pwm");
    ck_assert_str_eq(service_edges("left"), "vdd- video- lamp- vdd+ video+ lamp+");
    ck_assert_str_eq(test_read_file(scratch_path("inverterd.conf.old")), "an earlier copy");
    ck_assert_str_eq(test_read_file(scratch_path("inverterd.conf.old.2")), KIOSK);
    ck_assert_int_eq(stat(scratch_path("inverterd.conf"), &status), 0);
    ck_assert_uint_eq(status.st_mode & 0777, 0640);
    service_stop();
    ck_assert_int_eq(access(scratch_path("state/lcd.state"), F_OK), 0);
    ck_assert_int_lt(access(scratch_path("state/setup.state"), F_OK), 0);
}

/* The simulated EDID is the B141EW03 VB's. */
TEST_EACH(no_panel_is_offered_if_the_edid_and_the_config_disagree, 2)
{
    struct user user = {.replies = {REPLIES({"present settings", "yes"}), pwm_card}};

    setup_daemon_start(
        test_replace(QUICK_DISPLAY("lcd"), QUICK_PANEL, _i ? QUICK_PANEL : "auo-b141ew03-vb"),
        "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Which panel is it?");
    if (_i) {
        assert_contains(user.shown, "The config has quick");
        assert_lacks(user.shown, "[");
    } else {
        assert_contains(user.shown, "[auo-b141ew03-vb]");
    }
    user_interrupt(&user);
}

#define FIRST_START_BY_HAND                                                                        \
    "[display lcd]\npanel = quick\ninverter = pwm\npwm_chip = pwmchip0\nrated_current = 6 mA\n"    \
    "lamp_gpio = LAMP\nstart = off\nmin_duty = 40 %\nmax_duty = 60 %\n"

TEST(start_last_is_kept_and_the_lamp_ends_lit)
{
    struct user user = {
        .replies = {REPLIES({"present settings", "yes"}, {"[40 %]", "none"},
                            {"Keep start = last?", "yes"}, {"Keep max_duty = 60 %?", "yes"}),
                    pwm_card}};

    setup_daemon_start(test_replace(FIRST_START_BY_HAND, "start = off", "start = last"), "normal");
    ctl("off");
    expect_success(&user, user_run(&user));
    ck_assert_str_eq(property("lcd", "State"), "on");
    assert_contains(setup_config(), "start = last\n");
    assert_lacks(user.terminal.transcript, "it stays off");
}

TEST_EACH(each_other_key_of_the_old_section_is_asked_about, 2)
{
    const char *keep = _i ? "yes" : "no";
    struct user user = {
        .replies = {REPLIES({"present settings", "yes"}, {"[40 %]", "none"},
                            {"Keep start = off?", keep}, {"Keep max_duty = 60 %?", keep}),
                    pwm_card}};

    setup_daemon_start(FIRST_START_BY_HAND, "normal");
    expect_success(&user, user_run(&user));
    ck_assert_str_eq(property("lcd", "State"), _i ? "off" : "on");
    ck_assert_int_eq(strstr(setup_config(), "_duty") != NULL, _i);
    ck_assert_int_eq(strstr(user.terminal.transcript, "it stays off") != NULL, _i);
}

TEST_EACH(amplitude_dimming_is_offered_again_under_either_of_its_names, 2)
{
    struct user user = {.replies = {REPLIES({"present settings", "yes"}), pwm_card}};
    const char *amplitude =
        test_format("%s = amplitude\nzero_current = 2 mA", _i ? "pwm_mode" : "dimming");

    setup_daemon_start(test_replace(FIRST_START_BY_HAND, "max_duty = 60 %", amplitude), "normal");
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "duty of the lamp's bursts");
    assert_contains(user.shown, "[amplitude]");
    user_interrupt(&user);
}

TEST(a_polarity_that_contradicts_the_old_config_is_warned_of)
{
    struct user user = {.replies = {pwm_card}};

    setup_daemon_start(FIRST_START_BY_HAND, "inverted");
    expect_success(&user, user_run(&user));
    assert_contains(user.terminal.transcript, "The present config has the other polarity");
}

TEST(what_would_waste_the_answers_is_refused_before_the_first)
{
    ctl_refuses(2, "no --json", "setup", "--json");
    ctl_refuses(1, "put an empty one in its place", "setup");
    service_start("--simulate");
    ctl_refuses(1, "--config FILE", "setup");
    service_stop();

    setup_daemon_start(KIOSK, "normal");
    for (const char *const *mistake = ARGV("max_duty = much\n", QUICK_DISPLAY("lcd")); *mistake;
         mistake++) {
        struct user user = {0};

        scratch_write("inverterd.conf", test_format(KIOSK "%s", *mistake));
        user_start(&user, ARGV(INVERTERCTL, "--display", "lcd", "setup"));
        ck_assert(!user_await_question(&user));
        ck_assert_int_eq(terminal_finish(&user.terminal), 1);
        assert_contains(user.terminal.transcript, "has mistakes outside [display lcd]");
    }
}

TEST(auto_means_the_first_display_in_any_letter_case)
{
    setup_daemon_start(KIOSK, "normal");
    assert_contains(
        process_run(ARGV("sh", "-c", "exec \"$0\" setup -d Auto </dev/null", INVERTERCTL)).out,
        "the present settings of left?");
}
