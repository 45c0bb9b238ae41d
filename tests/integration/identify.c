/* What inverterctl identify says of a file, and the config that it drafts. */
#include "support/edids.h"
#include "support/example.h"
#include "support/service.h"

#include <glob.h>

#define VB "auo-b141ew03-vb"
#define CASES SOURCE_DIR "/tests/data/cases/edid/"
#define ONLY_VB "\"panel\": \"" VB "\", \"id\": \"AUO 3B44\""

static const struct expectation {
    const char *file;
    int status;
    const char *first, *rest; /* parts of its line of JSON, in this order */
} expectations[] = {
    {"ddcutil.txt", 0, ONLY_VB, "\"connector\": null, \"others\": []"},
    {"dmesg.txt", 0, ONLY_VB, "\"connector\": \"LVDS-1\", \"others\": []"},
    {"hexdump-plain.txt", 0, ONLY_VB, "\"others\": []"},
    {"i2cdump-no-answer.txt", 1, "\"panel\": null", "\"error\": \"the EEPROM did not answer"},
    {"ioreg-rows.txt", 0, ONLY_VB, "\"others\": []"},
    {"regedit.reg", 0, ONLY_VB, "\"others\": []"},
    {"switchresx.txt", 0, ONLY_VB, "\"others\": []"},
    {"xrandr-two-outputs.txt", 0, "\"panel\": \"auo-b141xg09-v4\"",
     "\"connector\": \"VGA-1\", \"others\": [{" ONLY_VB},
    {"xxd-c32.txt", 0, ONLY_VB, "\"others\": []"},
    {"xxd-one-line.txt", 0, ONLY_VB, "\"others\": []"},
};

TEST(every_case_gives_what_is_expected_of_it)
{
    glob_t files;

    ck_assert_int_eq(glob(CASES "*", 0, NULL, &files), 0);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        const struct expectation *expected = expectations;
        const char *path = files.gl_pathv[i];

        while (!text_equal(expected->file, path + strlen(CASES)))
            EXPECT(++expected < expectations + ARRAY_SIZE(expectations), "%s has no expectation",
                   path);
        const struct result result = ctl_run("identify", "--json", path);
        ck_assert_int_eq(result.status, expected->status);
        assert_contains(result.out, expected->first);
        assert_contains(strstr(result.out, expected->first), expected->rest);
        ck_assert_str_eq(strchr(result.out, '\n'), "\n");
    }
    ck_assert_uint_eq(files.gl_pathc, ARRAY_SIZE(expectations));
    globfree(&files);
}

TEST(identify_explains_a_match)
{
    const char *said = ctl("identify", edid_file(VB));

    assert_contains(said, "AUO (id AUO 3B44)");
    assert_contains(said, "27 35 41 48 66 85 ab ff: rising");
    assert_contains(said, VB ": it has the id AUO 3B44 and the text 'GM521 B141EW3'");
}

TEST(identify_gives_a_line_a_file_for_thousands_and_escapes_their_text)
{
    enum { FILES = 3000 };
    static const char *argv[FILES + 4] = {INVERTERCTL, "identify", "--json"};
    const char *files[] = {edid_file(VB), scratch_path("absent"),
                           block_file("odd", block_patch(block_of(VB), 0x5f, "\"\x1b\xff\\", 4))};
    const char *expected[] = {"\"panel\": \"auo-b141ew03-vb",
                              "\"panel\": null, \"error\": \"No such file",
                              "\"model\": \"\\\"\\u001b\\\\xff\\\\1 B141EW3\""};

    for (size_t i = 0; i < FILES; i++)
        argv[i + 3] = files[i % 3];
    const struct result result = process_run(argv);
    const char *line = result.out;
    ck_assert_int_eq(result.status, 1);
    for (size_t i = 0; i < FILES; i++, line = strchr(line, '\n') + 1)
        EXPECT(memmem(line, strcspn(line, "\n"), expected[i % 3], strlen(expected[i % 3])),
               "%.300s", line);
    ck_assert_str_eq(line, "");
    assert_contains(ctl("identify", files[2]), "\"\\x1b\\xff\\1 B141EW3");
    assert_contains(ctl("identify", files[2]), "Nearest   " VB ", which is not chosen");
}

TEST(each_edid_of_a_file_is_shown_with_its_connector)
{
    const char *said = ctl("identify", CASES "xrandr-two-outputs.txt");

    assert_contains(said, "Connector VGA-1\n  Maker     AUO (id AUO 9441)");
    assert_contains(said, "Connector LVDS-1\n  Maker     AUO (id AUO 3B44)");
    assert_contains(ctl("identify", "--json", CASES "xrandr-two-outputs.txt"),
                    "\"connector\": \"LVDS-1\"}]}");
}

static const char *two_outputs_with(const char *old, const char *replacement)
{
    return test_replace(test_read_file(CASES "xrandr-two-outputs.txt"), old, replacement);
}

TEST(a_damaged_edid_beside_a_good_one_is_reported)
{
    const char *path = scratch_write("two", two_outputs_with("0a2020", "0b2020"));
    const struct result result = ctl_run("identify", "--json", path);

    ck_assert_int_eq(result.status, 0);
    assert_contains(result.err, "VGA-1: the EDID is damaged");
    assert_contains(result.out, "\"others\": [{\"panel\": null, \"error\": \"the EDID is damaged");
}

/* The first output's product code and checksum are changed, so no profile has it. */
static const char *unknown_then_known(void)
{
    return test_replace(two_outputs_with("06af4194", "06af4294"), "200a0075", "200a0074");
}

static const char *auto_from(const char *path)
{
    return test_format("%sedid = %s\n", test_replace(example_config, "auo-b141xg09-v5", "auto"),
                       path);
}

TEST(auto_says_which_of_several_edids_it_took)
{
    const char *config = auto_from(scratch_write("two", unknown_then_known()));
    const struct result result = ctl_run("check-config", scratch_write("a.conf", config));

    ck_assert_int_eq(result.status, 0);
    assert_contains(result.err, VB " is chosen by one of them, on LVDS-1");
}

TEST(the_daemon_takes_the_same_one_from_a_file_that_comes_late)
{
    service_simulate(auto_from(scratch_path("late")));
    await_property("lcd", "Fault", "no-device");
    ck_assert_int_eq(rename(scratch_write("two", unknown_then_known()), scratch_path("late")), 0);
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Panel"), VB);
}

TEST(the_draft_loads_only_when_each_unknown_has_been_given)
{
    static const char *const values[][2] = {{"inverter", "max8759"},
                                            {"rated_current", "6 mA"},
                                            {"i2c_bus", "7"},
                                            {"i2c_address", "0x2c"}};
    const char *draft = strstr(ctl("identify", edid_file(VB)), "# A start");

    for (const char *line = draft; *line; line = strchr(line, '\n') + 1)
        EXPECT(text_after(line, "[display") || text_after(line, "panel = " VB) ||
                   (*line == '#' && line[strcspn(line, "=\n") + 1] != ' '),
               "a value is offered: %s", line);
    for (size_t left_out = 0; left_out <= ARRAY_SIZE(values); left_out++) {
        const char *config = draft;

        for (size_t i = 0; i < ARRAY_SIZE(values); i++)
            if (i != left_out)
                config = test_replace(config, test_format("# %s =", values[i][0]),
                                      test_format("%s = %s", values[i][0], values[i][1]));
        if (left_out < ARRAY_SIZE(values))
            ctl_refuses(1, values[left_out][0], "check-config", scratch_write("draft", config));
        else
            ctl("check-config", scratch_write("draft", config));
    }
}

TEST(with_no_match_it_points_to_setup_and_offers_no_other_profile)
{
    const struct block v5 = block_of("auo-b141xg09-v5");
    const char *other =
        ctl("identify", block_file("a", block_patch(v5, 0x71, "LTD141ECMB\n  ", 13)));
    const char *revision = ctl("identify", block_file("b", block_patch(v5, 0x7d, "7", 1)));

    assert_contains(other, "run 'inverterctl setup'");
    assert_lacks(other, "auo-");
    assert_contains(revision, "run 'inverterctl setup'");
    assert_contains(revision, "Do not use it for this panel");
    assert_lacks(revision, "panel =");
}
