/* What a person at a shell meets: colour, completions, Waybar, and the list of tasks. */
#include "sim/board.h"
#include "support/service.h"

#include <signal.h>

#define COMPLETIONS SOURCE_DIR "/cli/completions/inverterctl"
#define run(...) ctl_output(process_run(ARGV(__VA_ARGS__)))

static void start(void)
{
    const char *program = INVERTERCTL, *slash = strrchr(program, '/');

    setenv("PATH", test_format("%.*s:%s", (int)(slash - program), program, getenv("PATH")), 1);
    setenv("HOME", scratch_path(""), 1);
    service_start("--simulate");
    ctl("on");
}

TEST(colour_and_the_bar_are_only_for_a_terminal)
{
    start();
    setenv("TERM", "xterm", 1);
    unsetenv("NO_COLOR");
    assert_lacks(ctl("status"), "\033");
    assert_lacks(ctl("status"), "[#");
    assert_contains(run("script", "-qec", "inverterctl status", "/dev/null"), "\033[32mon\033[0m");
    setenv("NO_COLOR", "1", 1);
    const char *plain = run("script", "-qec", "inverterctl status", "/dev/null");
    assert_lacks(plain, "\033");
    assert_contains(plain, "[################----] 80 %");
}

TEST(waybar_gets_a_json_line_for_each_change)
{
    start();
    struct process watch = process_start(ARGV(INVERTERCTL, "watch", "--waybar"));
    ck_assert_str_eq(process_await_line(&watch, ""),
                     "{\"text\": \"80%\", \"tooltip\": \"lcd: on, 80 %\", "
                     "\"class\": \"on\", \"percentage\": 80}\n");
    ctl("off");
    process_await_line(&watch, "\"class\": \"off\"");
    service_stop();
    process_await_line(&watch, "\"class\": \"stopped\"");
    process_finish(&watch, SIGTERM);
}

/* A shell reports an error in a script, goes on, and exits with 0. */
static const char *quiet_output(struct result result)
{
    ck_assert_str_eq(result.err, "");
    return ctl_output(result);
}

#define run_quietly(...) quiet_output(process_run(ARGV(__VA_ARGS__)))

static const char *complete(int shell, const char *line)
{
    if (shell == 0)
        return run_quietly(
            "bash", "-c",
            test_format(
                "source \"$0\"; read -ra COMP_WORDS <<<'%s'; "
                "COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _inverterctl; echo \"${COMPREPLY[@]}\"",
                line),
            COMPLETIONS ".bash");
    if (shell == 1)
        return run_quietly("fish", "--no-config", "-c",
                           test_format("source $argv[1]; complete -C '%s'", line),
                           COMPLETIONS ".fish");

    /* zsh completes only on a terminal. The marker shows when the line has been completed. */
    scratch_write("functions/_inverterctl", test_read_file(COMPLETIONS ".zsh"));
    scratch_write("setup.zsh", "fpath=(~/functions $fpath); autoload compinit; compinit -u -D\n"
                               "mark() { zle complete-word; print -r \"<$BUFFER>\"; exit }; zle -N "
                               "mark; bindkey '^I' mark\n");
    return run(
        "zsh", "-fc",
        test_format(
            "zmodload zsh/zpty; zpty z zsh -fi; zpty -w z 'source ~/setup.zsh; echo re${:-a}dy'; "
            "zpty -r z out '*ready*'; zpty -nw z $'%s\\t'; zpty -r z out '*<inverterctl*>*'; print "
            "-r $out",
            line));
}

TEST_EACH(bash_fish_and_zsh_complete_commands_options_and_displays, 3)
{
    start();
    assert_contains(complete(_i, "inverterctl --json set-b"), "set-brightness");
    assert_contains(complete(_i, "inverterctl status --js"), "--json");
    assert_contains(complete(_i, "inverterctl panels --panel-d"), "--panel-dir");
    assert_contains(complete(_i, "inverterctl watch --way"), "--waybar");
    assert_contains(complete(_i, "inverterctl --display l"), "lcd");
    assert_contains(complete(_i, "inverterctl -d top,l"), "top,lcd");
    assert_contains(complete(_i, "inverterctl -d lcd --panel-dir x togg"), "toggle");
    assert_contains(complete(_i, "inverterctl set --fa"), "--fade");
    assert_contains(complete(_i, "inverterctl set ma"), "max");
    assert_contains(complete(_i, "inverterctl help vers"), "version");
    assert_contains(complete(_i, "inverterctl simulate overh"), "overheat");
    assert_contains(complete(_i, "inverterctl check-capture --channel po"), "power-good=");
    assert_contains(complete(_i, "inverterctl check-capture --panel gen"), "generic-ccfl");

    const char *script =
        test_read_file(test_format(COMPLETIONS ".%s", (const char *[]){"bash", "fish", "zsh"}[_i]));
    for (size_t i = 0; sim_event_names[i]; i++)
        assert_contains(script, sim_event_names[i]);
}

TEST(run_lists_each_task_by_a_name_that_stands_apart)
{
    const char *list = run(SOURCE_DIR "/run");
    size_t tasks = 0, column = 0;

    for (const char *line = list; (line = strstr(line, "\n  ")); tasks++) {
        line += strlen("\n  ");
        const size_t length = strcspn(line, " "), start = length + strspn(line + length, " ");
        const char *script =
            test_read_file(test_format(SOURCE_DIR "/tools/%.*s.sh", (int)length, line));

        assert_contains(
            script, test_format("# Task: %.*s\n", (int)strcspn(line + start, "\n"), line + start));
        column = column ?: start;
        ck_assert_uint_eq(start, column);
    }
    ck_assert_str_eq(test_format("%zu\n", tasks),
                     run("sh", "-c", "grep -l '^# Task: ' \"$0\"/tools/*.sh | wc -l", SOURCE_DIR));
}
