/*
 * Each way of leaving 'inverterctl setup' early. The card's polarity is always the opposite of the
 * one that setup tries first, and the daemon is judged as it is stopped.
 */
#include "support/setup_user.h"

#include <poll.h>
#include <signal.h>

#define OLD QUICK_DISPLAY("lcd")
#define LAST_QUESTION "the display's section"

static int press_ctrl_c(struct user *user)
{
    terminal_type(&user->terminal, CTRL_C);
    return 128 + SIGINT;
}

static int press_ctrl_d(struct user *user)
{
    terminal_type(&user->terminal, CTRL_D);
    return 1;
}

/* The signal and the end of the input come together, and either may be first. */
static int lose_the_terminal(struct user *user)
{
    terminal_hang_up(&user->terminal);
    return -1;
}

/* At the daemon's first signal, so amid a change, or else at the next question. */
static int be_killed_after_answering(struct user *user)
{
    struct pollfd events[] = {{sd_bus_get_fd(service_bus), POLLIN}, {user->terminal.fd, POLLIN}};
    const char *answer = user_think(user).answer;
    char shown = user_is_asked(user, LAST_QUESTION) ? '>' : ' ';

    while (sd_bus_process(service_bus, NULL) > 0)
        continue;
    if (shown != '>')
        user_type(user, answer);
    while (shown != '>' && poll(events, ARRAY_SIZE(events), -1) > 0 && !events[0].revents)
        ck_assert_int_eq(read(user->terminal.fd, &shown, 1), 1);
    kill(user->terminal.pid, SIGKILL);
    return 128 + SIGKILL;
}

/* Leaves that many questions after `from`. Returns false if that was the last. */
static bool leave_at(struct user *user, const char *from, int later, int (*leave)(struct user *))
{
    user_start(user, ARGV(INVERTERCTL, "setup"));
    user_go_to(user, from);
    for (int i = 0; i < later; i++)
        user_go_to(user, "");

    const bool is_last = user_is_asked(user, LAST_QUESTION);
    const int expected = leave(user), status = terminal_finish(&user->terminal);
    ck_assert(expected < 0 ? status != 0 : status == expected);
    return !is_last;
}

static void start_old_config(void)
{
    setup_daemon_start(OLD, "inverted");
    ctl("on");
    ctl("set-brightness", "37");
}

static void expect_old_config(void)
{
    await_property("lcd", "State", "on");
    /* This is refused during a trial, and returns when no change is under way. */
    ctl("reload");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Inverter"), "max8759");
    ck_assert_str_eq(property("lcd", "Brightness"), "37");
    ck_assert_str_eq(setup_config(), OLD);
}

TEST(ctrl_c_at_each_prompt_leaves_the_old_config_in_force)
{
    struct user user = {.replies = {unlisted_panel, pwm_card}, .flickers_below_ma = 3};
    int prompts = 0;

    start_old_config();
    for (bool more = true; more; prompts++) {
        more = leave_at(&user, "", prompts, press_ctrl_c);
        expect_old_config();
    }
    ck_assert_int_gt(prompts, 45);
}

TEST_EACH(so_does_any_other_end_from_the_warning_on, 3)
{
    int (*const ways[])(struct user *) = {press_ctrl_d, lose_the_terminal,
                                          be_killed_after_answering};
    struct user user = {.replies = {pwm_card}, .flickers_below_ma = 3};
    int prompts = 0;

    start_old_config();
    for (bool more = true; more; prompts++) {
        more = leave_at(&user, "HIGH VOLTAGE", prompts, ways[_i]);
        expect_old_config();
    }
    ck_assert_int_gt(prompts, 10);
}

TEST(so_does_ctrl_c_at_each_prompt_of_the_check_by_meter)
{
    struct user user = {.replies = {REPLIES({"card's enable input", "none"}, {"fully off", "0"},
                                            {"at which end", "high"}),
                                    pwm_card}};

    setup_daemon_start(OLD, "normal");
    ctl("set-brightness", "37");
    for (int prompts = 0; !user_is_asked(&user, "HIGH VOLTAGE"); prompts++) {
        leave_at(&user, "No level is safe both ways", prompts, press_ctrl_c);
        expect_old_config();
    }
}

TEST_EACH(the_old_display_is_on_or_off_as_the_user_left_it, 2)
{
    struct user user = {.replies = {pwm_card}};
    const char *wanted = _i ? "on" : "off";

    setup_daemon_start(_i ? OLD "start = off\n" : OLD, "inverted");
    ctl(wanted);
    leave_at(&user, "Is the lamp lit?", 0, press_ctrl_c);
    await_property("lcd", "Name", "lcd");
    ctl("reload");
    await_property("lcd", "State", wanted);
    ck_assert_int_eq(strstr(service_edges("lcd"), "lamp+") != NULL, _i);
}

TEST(a_trial_that_cannot_be_powered_down_goes_once_it_can)
{
    struct user user = {.replies = {REPLIES({"Which driver", "max8759"}, {"Which adapter", "sim"},
                                            {"7-bit address", "0x2c"}, {"enable input", "none"}),
                                    pwm_card}};

    start_old_config();
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Is the lamp lit?");
    ctl("--display", "setup", "simulate", "bus-error");
    press_ctrl_c(&user);
    terminal_finish(&user.terminal);
    await_property("setup", "Override", "fault");
    ctl_refuses(1, "cannot power down", "reload");

    ctl("--display", "setup", "simulate", "none");
    expect_old_config();
}

TEST_EACH(a_file_that_does_not_load_is_warned_of_and_leaves_the_trial_dark_until_it_is_mended, 2)
{
    struct user user = {.replies = {pwm_card}};

    start_old_config();
    scratch_write("inverterd.conf",
                  _i ? OLD "min_duty = 90 %\nmax_duty = 50 %\n" : OLD "max_duty = much\n");
    leave_at(&user, "Is the lamp lit?", 0, press_ctrl_c);
    assert_contains(user.terminal.transcript, "no config to go back to");
    await_property("setup", "State", "off");

    scratch_write("inverterd.conf", OLD);
    ctl("reload");
    expect_old_config();
}

TEST(a_trial_keeps_out_a_reload_and_a_second_setup)
{
    struct user first = {.replies = {pwm_card}}, second = first;

    start_old_config();
    user_start(&first, ARGV(INVERTERCTL, "setup"));
    user_go_to(&first, "Is the lamp lit?");
    ctl_refuses(1, "is trying a config", "reload");
    kill(service_daemon.pid, SIGHUP);
    ck_assert_int_eq(user_run(&second), 1);
    assert_contains(second.terminal.transcript, "is trying a config");
    ck_assert_str_eq(property("setup", "State"), "on");
    ck_assert_int_eq(user_finish(&first), 0);
}

TEST(a_daemon_that_restarts_runs_the_file_and_setup_then_fails)
{
    struct user user = {.replies = {pwm_card}};

    start_old_config();
    user_start(&user, ARGV(INVERTERCTL, "setup"));
    user_go_to(&user, "Watch the screen");
    assert_lacks(service_stop(), "going back to the config file");
    service_start("--simulate", "--config", scratch_path("inverterd.conf"), "--panel-dir",
                  scratch_path("panels"), "--state-dir", scratch_path("state"));
    user_type(&user, "");
    ck_assert_int_eq(user_finish(&user), 1);
    expect_old_config();
}
