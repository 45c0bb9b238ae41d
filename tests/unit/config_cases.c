/* The configs and profiles in tests/data/cases, and the advice for limits that conflict. */
#include "core/curve.h"
#include "support/example.h"
#include "support/rig.h"

#include <glob.h>

#define CASES SOURCE_DIR "/tests/data/cases/"

static const struct {
    const char *name;
    size_t errors, warnings;
    const char *says[7];
    const char *never;
} configs[] = {
    {"active-low-hash", 1, 0, {":9: lamp_gpio", "'active-low' is not read", "\"BL_EN#\""}},
    {"active-low-semicolon", 1, 0, {":9: lamp_gpio", "'active-low' is not read", "in quotes"}},
    {"amplitude-first-start", 1, 0, {"min_current = 4.59 mA and max_current = 5.41 mA"}},
    {"card-6.8mA", 1, 0, {"reaches 6.8 mA", "use another card"}, "max_duty"},
    {"curve-dot-thousands", 1, 0, {"out of order", "'1.000 lux'", "thousands", "write 1000 lux"}},
    {"duty-table-bare-hex", 1, 0, {"'27' could be hex or decimal"}},
    {"enable-gpio", 1, 1, {"did you mean 'lamp_gpio'"}, "fault_gpio"},
    /* tests/mocked/inputs.c shows that it finds the device. */
    {"follow-wildcard", 0, 0},
    {"gpio-spellings",
     1,
     5,
     {"write GPIO17", "header pin is not a line offset", "write GPIO27 active-low",
      ":10: warning: temperature_sensor", ":11: warning: led_name", ":12: warning: drm_connector"},
     "i2c_bus"},
    {"other-panel", 1, 0, {"not listed", "inverterctl setup", "inverterd-panel(5)"}, "auo"},
    {"table-ends-early", 0, 0},
    {"table-leaves-one-code", 0, 1, {"only code 0xff", "min_current 3 mA (profile)"}, "max_duty"},
    {"tolerance", 1, 0, {"reaches 7 mA, over max_current 6.5 mA"}, "remove"},
    {"two-keys-semicolon", 1, 0, {":10: ", "'max_duty = 60 %' is not read", "line of its own"}},
};

static const struct {
    const char *name, *model;
} profiles[] = {
    {"inch-mark", "LG 14.1\" XGA"},
};

static const char *case_text(const char *name)
{
    return test_read_file(test_format(CASES "configs/%s.conf", name));
}

static size_t count_files(const char *pattern)
{
    CLEANUP(globfree) glob_t files = {0};

    ck_assert_int_eq(glob(pattern, 0, NULL, &files), 0);
    return files.gl_pathc;
}

/* Each row opens its own file, so equal counts leave no file out. */
TEST(every_file_has_an_expectation)
{
    ck_assert_uint_eq(count_files(CASES "configs/*"), ARRAY_SIZE(configs));
    ck_assert_uint_eq(count_files(CASES "panels/*"), ARRAY_SIZE(profiles));
    for (size_t i = 1; i < ARRAY_SIZE(configs); i++)
        ck_assert_str_lt(configs[i - 1].name, configs[i].name);
}

TEST_EACH(a_config_gives_the_right_result, ARRAY_SIZE(configs))
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};
    const char *text = case_text(configs[_i].name);
    const int r = config_parse(&config, "case", text, strlen(text), NULL, &report);

    ck_assert_msg(report.errors == configs[_i].errors && report.warnings == configs[_i].warnings,
                  "%s: %s", configs[_i].name, report_text(&report));
    ck_assert(configs[_i].errors ? r < 0 : r >= 0);
    for (const char *const *part = configs[_i].says; *part; part++)
        assert_contains(report_text(&report), *part);
    if (configs[_i].never)
        assert_lacks(report_text(&report), configs[_i].never);
}

TEST_EACH(a_profile_loads, ARRAY_SIZE(profiles))
{
    CLEANUP(report_deinit) struct report report = {0};
    static struct panel panel;

    ck_assert_int_eq(panel_load(&panel, profiles[_i].name, CASES "panels", &report), 0);
    ck_assert_str_eq(report_text(&report), "");
    ck_assert_str_eq(panel.model, profiles[_i].model);
}

TEST(no_level_gives_a_code_past_the_tables_brightest_point)
{
    struct display_config *config = board_config(case_text("table-ends-early"));
    const struct limits *limits = &config->limits;

    for (uint16_t level = 0; level < LEVEL_MAX; level++)
        EXPECT(scale_code(&limits->scale, curve_step(limits, level)) <= 545, "level %u", level);
    ck_assert_uint_eq(scale_code(&limits->scale, curve_step(limits, LEVEL_MAX)), 545);
    ck_assert(!limits_permit(limits, 546));
    free(config);
}

/* `text` with each "KEY = VALUE" of the advice in place of that key's line. */
static const char *follow_advice(const char *text)
{
    const char *advice = strstr(config_mistakes(text), "narrowest range");

    ck_assert_msg(advice, "%s", config_mistakes(text));
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++) {
        const char *key = test_format("%s = ", limit_name(limit)), *line = strstr(advice, key);

        if (line)
            text = test_format("%s%.*s\n", test_replace(text, key, "# "),
                               (int)(strpbrk(line, "A%") + 1 - line), line);
    }
    return text;
}

TEST(the_range_advised_for_a_first_start_loads_and_no_narrower_one_does)
{
    const char *text = follow_advice(case_text("amplitude-first-start"));
    struct display_config *config = board_config(text);

    ck_assert_str_eq(config_warnings(text), "");
    /* The middle of the card's range is the same level with either polarity. */
    ck_assert(limits_permit(&config->limits, config->limits.scale.steps / 2));
    assert_contains(
        config_mistakes(test_replace(test_replace(text, "4.59", "4.61"), "5.41", "5.39")),
        "no brightness is permitted");
    free(config);
}

TEST(the_range_advised_for_a_first_start_lights_the_lamp_within_it)
{
    struct rig *rig = rig_new(BOARD(XG09_V5, CARD_PWM_AMPLITUDE, RAILS_PLAIN), "");

    free(rig->config);
    rig->config = board_config(follow_advice(case_text("amplitude-first-start")));
    ck_assert_int_eq(sim_board_init(&rig->board, rig->config, &rig_clock.port, EDGES_VIRTUAL), 0);
    rig_start(rig, BEGIN_LIT);
    rig_await(rig, STATE_ON);
    for (int level = 0; level <= LEVEL_MAX; level += LEVEL_MAX) {
        controller_set_level(&rig->controller, (uint16_t)level, 0);
        rig_run(SECOND);
        ck_assert(sim_board_lamp_lit(&rig->board));
        ck_assert_double_ge(sim_board_view(&rig->board).burst_min_ma, 4.59);
        ck_assert_double_le(sim_board_view(&rig->board).burst_max_ma, 5.41);
    }
}

static const struct {
    enum panel_name panel;
    enum card card;
    const char *limits;
    bool needs_polarity; /* with the wrong one, the advised level would break the panel's limits */
} conflicts[] = {
    {XG09_V5, CARD_MAX8759, "min_duty = 60 %\nmax_duty = 50 %\n"},
    {XG09_V5, CARD_MAX8709, "min_duty = 50 %\nmax_duty = 50 %\n"},
    {XG09_V5, CARD_PWM, "min_current = 5.4 mA\nmax_duty = 40 %\n", true},
    {XG09_V5, CARD_MAX8759, "min_current = 6.4 mA\n"},
    {LQ104, CARD_PWM, "max_duty = 20 %\n"},
    {XG09_V5, CARD_PWM_AMPLITUDE, "max_current = 4.1 mA\n"},
    {XG09_V5, CARD_PWM_AMPLITUDE, "min_current = 6.4 mA\n", true},
    {XG09_V5, CARD_DAC, "min_current = 5.2 mA\nmax_current = 4.8 mA\n", true},
    {XG09_V5, CARD_ON_OFF, "min_current = 6 mA\n"},
};

TEST_EACH(the_advice_for_limits_that_conflict_loads, ARRAY_SIZE(conflicts))
{
    const struct board_text board =
        board_section((struct board_kind){conflicts[_i].panel, conflicts[_i].card, RAILS_FULL},
                      "lcd", conflicts[_i].limits);
    const char *warnings = config_warnings(follow_advice(board.text));

    assert_lacks(warnings, "no effect");
    assert_lacks(warnings, "too narrow");
    ck_assert_int_eq(strstr(config_mistakes(board.text), "polarity") != NULL,
                     conflicts[_i].needs_polarity);
}

TEST(a_card_that_no_limit_can_help_is_not_told_to_change_one)
{
    const char *said = config_mistakes(
        test_format("%smax_duty = 50 %%\n", test_replace(example_config, "5.5-6.5 mA", "1.5 mA")));

    assert_contains(said, "use another card");
    assert_lacks(said, "max_duty =");
}

TEST(the_manuals_duty_table_leaves_room_to_dim)
{
    const char *page = test_read_file(SOURCE_DIR "/man/inverterd.conf.5.scd");
    const char *table = strchr(strstr(page, "measured points, such as"), '_') + 1;

    ck_assert_str_eq(
        config_warnings(test_replace(case_text("table-leaves-one-code"), "0x27: 16 %, 0xff: 100 %",
                                     test_format("%.*s", (int)strcspn(table, "_"), table))),
        "");
}
