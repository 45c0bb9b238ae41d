/* inverterctl's command line, as people type it: short forms, suggestions and help. */
#include "support/example.h"
#include "support/service.h"

#include <signal.h>
#include <unistd.h>

TEST(set_and_get_take_min_and_max)
{
    service_start("--simulate");
    ctl("set", "max");
    ck_assert_str_eq(ctl("get"), "100\n");
    ctl("set", "-5%");
    ck_assert_str_eq(ctl("get", "-d", "lcd"), "95\n");
    ctl("-dlcd", "set-brightness", "MIN", "--fade", "0");
    ck_assert_str_eq(ctl("get", "-d=lcd"), "0\n");
    ctl_refuses(2, "is not a brightness", "set", "+max");
    ctl_refuses(2, "is not a brightness", "set", "max", "nits");
    ctl_refuses(2, "write it as --display NAME", "get", "-d");
    ctl_refuses(1, "no display 'nope'", "get", "-dnope");
}

TEST(a_fade_takes_a_unit_and_a_bare_number_is_milliseconds)
{
    static const char *const times[][2] = {
        {"1.5s", "1500"}, {"1,5 s", "1500"}, {"250ms", "250"},     {"2", "2"},
        {"007", "7"},     {"1600us", "2"},   {"3600S", "3600000"},
    };
    static const char *const mistyped[] = {"1.5", "3601s", "3600001", "-1s",
                                           "s",   "",      "2mA",     "1-2s"};

    service_start("--simulate");
    struct process monitor = process_start(ARGV("dbus-monitor", "--system"));
    process_await_line(&monitor, "NameLost");
    for (size_t i = 0; i < ARRAY_SIZE(times); i++) {
        ctl("set", "40", "--fade", times[i][0]);
        process_await_line(&monitor, "member=SetBrightness");
        ck_assert_str_eq(process_await_line(&monitor, "uint32"),
                         test_format("   uint32 %s\n", times[i][1]));
    }
    process_finish(&monitor, SIGTERM);
    for (size_t i = 0; i < ARRAY_SIZE(mistyped); i++)
        ctl_refuses(2, "is not a time", "set", "5", "--fade", mistyped[i]);
    ck_assert_str_eq(ctl("get"), "40\n");
}

TEST(an_option_that_takes_one_value_says_when_it_drops_another)
{
    service_start("--simulate");
    const struct result result = ctl_run("set", "5", "--fade", "1s", "--fade=0");

    ck_assert_int_eq(result.status, 0);
    assert_contains(result.err, "--fade is repeated; '0' replaces '1s'");
}

TEST(toggle_turns_off_what_was_asked_on_and_lights_anything_else)
{
    service_start("--simulate");
    ctl("on");
    assert_contains(ctl("toggle", "--json"), "\"state\": \"off\"");
    ctl("toggle");
    ck_assert_str_eq(property("lcd", "State"), "on");
    ctl("lamp", "off");
    ctl("toggle");
    ck_assert_str_eq(service_edges("lcd"), "vdd- video- lamp- vdd+ video+ lamp+ lamp- video- vdd- "
                                           "vdd+ video+ lamp+ lamp- lamp+");

    ctl("simulate", "overheat");
    await_property("lcd", "Fault", "temperature");
    ctl("toggle");
    ctl_refuses(1, "temperature", "toggle");
}

TEST(only_near_spellings_and_known_synonyms_are_suggested)
{
    static const char *const meant[][2] = {
        {"of", "'off'"},
        {"sett", "'set'"},
        {"verison", "'version'"},
        {"hlep", "'help'"},
        {"Status", "'status'"},
        {"info", "'status'"},
        {"Enable", "'on'"},
        {"brightness", "'set-brightness'"},
        {"reset", "'clear-fault'"},
        {"40%", "'set 40%'"},
        {"-5%", "'set -5%'"},
        {"max", "'set max'"},
        {"--hlep", "--help"},
        {"--verison", "--version"},
        {"-display", "--display"},
        {"--device=lcd", "--display"},
        {"--duration", "--fade"},
        {"--status", "the command 'status'"},
    };

    for (size_t i = 0; i < ARRAY_SIZE(meant); i++)
        ctl_refuses(2, test_format("did you mean %s?", meant[i][1]), meant[i][0]);
    for (const char *const *word = ARGV("go", "no", "", "frobnicate", "-x", "--colour=1"); *word;
         word++)
        ctl_refuses(2, "; --help lists them", *word);
}

TEST(help_and_version_are_commands_too)
{
    const char *general = ctl("--help"), *own = ctl("help", "set-brightness");

    ck_assert_str_eq(ctl("version"), ctl("--version"));
    assert_contains(ctl("version", "--json"), "{\"version\": \"0.");
    ck_assert_str_eq(ctl("help"), general);
    ck_assert_str_eq(ctl("help", "--help"), general);
    ck_assert_str_eq(ctl("frobnicate", "--help"), general);
    ck_assert_str_eq(ctl("set", "--help"), own);
    ck_assert_str_eq(ctl("-h", "set"), own);
    assert_contains(own, "--fade TIME");
    assert_lacks(own, "--vcd");
    assert_contains(own, "A,B");
    assert_lacks(ctl("help", "reload"), "--display");
    assert_lacks(ctl("help", "setup"), "A,B");
    assert_lacks(ctl("help", "setup"), "--panel-dir");
    assert_lacks(ctl("help", "metrics"), "--json");
    ctl_refuses(2, "did you mean 'status'", "help", "stauts");
}

static void try_example(const char *command)
{
    static const char heading[] = "\nExample:\n  inverterctl ";
    const char *help = ctl(command, "--help"), *example = strstr(help, heading);

    if (text_equal(command, "help"))
        return;
    ck_assert_msg(example, "%s has no example", command);
    example += strlen(heading);
    assert_contains(example, command);

    const char *const *shell =
        ARGV("sh", "-c", test_format("exec </dev/null \"$0\" %s", example), INVERTERCTL);
    if (text_equal(command, "watch")) {
        struct process watch = process_start(shell);

        process_await_line(&watch, "lcd: ");
        process_finish(&watch, SIGTERM);
    } else if (text_equal(command, "setup")) {
        /* With no answers, it gets as far as its first question. */
        assert_contains(process_run(shell).err, "the input ended before setup did");
    } else {
        ctl_output(process_run(shell));
    }
}

TEST(the_example_of_each_command_works)
{
    size_t count = 0;

    service_simulate(example_config);
    scratch_write("new.conf", example_config);
    scratch_write("edid.txt", test_read_file(SOURCE_DIR "/tests/data/auo-b141ew03-vb.hex"));
    scratch_write("pins.vcd", "$timescale 1 ms $end $var wire 1 a D0 $end $var wire 1 b D1 $end "
                              "$var wire 1 c D2 $end $enddefinitions $end #0 1a 1b 0c #9 1c "
                              "#214 0b #219 0a #639 1a #654 1b #859 0c");
    ck_assert_int_eq(chdir(scratch_path("")), 0);
    for (const char *line = strstr(ctl("--help"), "Commands:\n");
         (line = strchr(line, '\n'))[1] == ' '; count++) {
        line += strspn(line, "\n ");
        try_example(test_format("%.*s", (int)strcspn(line, " "), line));
    }
    ck_assert_uint_ge(count, 20);
}
