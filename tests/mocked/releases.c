/*
 * What users stored with each release must open whole. The files in tests/data/release-* were
 * shipped or written by that release, and NAME.resolved is what its check-config made of NAME.conf.
 */
#include "support/mock.h"
#include "support/service.h"

#define RELEASE SOURCE_DIR "/tests/data/release-a2fc6a7"

static const char *const examples[] = {"b141xg09-v2-own-card", "kiosk-max8709", "max8759",
                                       "notebook", "pwm-cards"};

/* Without its comments, and with single spaces. */
static const char *condense(const char *text)
{
    const char *script = "s/ *#.*//; s/  */ /g";

    return ctl_output(process_run(ARGV("sed", script, scratch_write("text", text))));
}

/* That release's limits did not hold on a PWM controller with 255 steps. */
static const char *correct_pwm_limits(const char *then)
{
    then = test_replace(then, "0x96, 2.32 mA and 30 nits", "0x99, 2.35 mA and 31 nits");
    then = test_replace(then, "0x157, 4.37 mA", "0x15a, 4.38 mA");
    return test_replace(then, "0x2f9, 6.04 mA", "0x2f8, 6.04 mA");
}

TEST_EACH(an_example_config_means_what_it_did_and_lights_its_panel, ARRAY_SIZE(examples))
{
    const char *config = test_format(RELEASE "/examples/%s.conf", examples[_i]);
    const char *then = test_read_file(test_format(RELEASE "/examples/%s.resolved", examples[_i]));
    const char *lvds =
        mock_device("drm", "card0-LVDS-1", "dpms=On", "enabled=enabled", "status=connected");

    mock_set_edid(lvds, "auo-b141ew03-vb");
    setenv("INVERTERD_PANEL_DIR", RELEASE "/panels", 1);
    const char *now = condense(ctl("check-config", config));
    ck_assert_str_ne(then, "");
    if (strcmp(examples[_i], "pwm-cards") == 0)
        then = correct_pwm_limits(then);
    /* Lines may have been added since, but none may have changed or moved. */
    for (; *then; then = strchr(then, '\n') + 1) {
        const char *line = test_format("%.*s\n", (int)strcspn(then, "\n"), then);

        /* That release's word for the same thing. */
        if (strstr(line, "(envelope)"))
            line = test_replace(line, "(envelope)", "(built-in limit)");
        assert_contains(now, line);
        now = strstr(now, line);
    }
    service_start("--simulate", "--config", config);
    ctl("on");
}

TEST(a_save_turns_version_1_into_version_2_and_loses_nothing)
{
    const char *config = test_read_file(RELEASE "/examples/pwm-cards.conf");
    const char *then = test_read_file(RELEASE "/state/left.state");

    testbed();
    config = test_replace(config, "[display left]", "[display left]\nstart = off");
    ctl_output(process_run(ARGV("cp", "-r", RELEASE "/state", scratch_path("state"))));
    service_start("--simulate", "--config", scratch_write("a.conf", config), "--state-dir",
                  scratch_path("state"));
    ctl("--display", "left", "set-brightness", "66");
    service_stop();

    const char *now = test_read_file(scratch_path("state/left.state"));
    then = test_replace(then, "state 1\nlevel 6500", "state 2\nlevel 6600");
    for (size_t length; !text_after(then, "crc32"); then += length) {
        length = strcspn(then, "\n") + 1;
        EXPECT(memmem(now, strlen(now), then, length), "a line is missing from:\n%s", now);
    }
}

TEST(a_state_directory_loads_whole_and_is_left_as_it_was)
{
    const char *config = test_read_file(RELEASE "/examples/pwm-cards.conf");

    testbed();
    config = test_replace(config, "[display left]", "[display left]\nstart = off");
    config = test_replace(config, "[display right]", "[display right]\nstart = off");
    ctl_output(process_run(ARGV("cp", "-r", RELEASE "/state", scratch_path("state"))));
    service_start("--simulate", "--config", scratch_write("a.conf", config), "--state-dir",
                  scratch_path("state"));

    ck_assert_str_eq(property("left", "Brightness"), "65");
    ck_assert_str_eq(property("left", "Strikes"), "4");
    ck_assert_str_eq(property("left", "FailedStrikes"), "3");
    ck_assert_double_eq_tol(property_number("left", "LampHours") * HOUR, 3022067, 1);
    for (const char *const *time = ARGV("1797868027", "1797868029", "1797868032"); *time; time++)
        assert_contains(ctl("--display", "left", "status", "--json"), *time);
    ck_assert_str_eq(property("right", "Brightness"), "12.34");
    ck_assert_str_eq(property("right", "Strikes"), "1");
    ck_assert_double_eq_tol(property_number("right", "LampHours") * HOUR, 10901214, 1);
    assert_lacks(service_stop(), "state");
    ctl_output(
        process_run(ARGV("diff", "-r", "-x", "lock", RELEASE "/state", scratch_path("state"))));
}
