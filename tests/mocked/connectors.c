/* The names of DRM connectors, and EDIDs from them, on umockdev's /sys. */
#include "base/connector.h"
#include "config/identity.h"
#include "support/edids.h"
#include "support/example.h"
#include "support/mock.h"
#include "support/service.h"

static const char *auto_config(void)
{
    return test_format("%sedid = LVDS-1\n",
                       test_replace(example_config, "auo-b141xg09-v5", "auto"));
}

TEST(identify_and_panel_auto_read_the_connectors)
{
    const char *lvds = mock_device("drm", "card0-LVDS-1", "dpms=On");

    umockdev_testbed_set_attribute(testbed(), mock_device("drm", "card0-VGA-1", "dpms=Off"), "edid",
                                   "");
    umockdev_testbed_set_attribute(testbed(), lvds, "edid", "");
    ctl_refuses(1, "no connector", "identify");
    service_simulate(auto_config());
    ctl_refuses(1, "it is empty", "on");
    service_stop();

    mock_set_edid(lvds, "auo-b141ew02-v4");
    assert_contains(ctl("identify", "--json"),
                    "card0-LVDS-1/edid\", \"panel\": \"auo-b141ew02-v4\"");
    service_simulate(auto_config());
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141ew02-v4");
}

TEST(panel_auto_waits_for_a_connector_that_comes_late)
{
    testbed();
    service_simulate(auto_config());
    ck_assert_str_eq(property("lcd", "Fault"), "no-device");
    assert_contains(property("lcd", "Warnings"), "edid = LVDS-1: no such connector (found: none)");
    ctl("reload");
    assert_lacks(service_edges("lcd"), "+");

    mock_set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141ew02-v4");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141ew02-v4");
    ck_assert_str_eq(property("lcd", "Warnings"), "");
}

TEST_EACH(a_config_that_suits_only_the_real_panel_may_wait_for_it, 2)
{
    const char *profile = test_read_file(SOURCE_DIR "/config/panels/auo-b141xg09-v5.conf");
    const char *card = "inverter = max8759\nrated_current = 5.5-6.5 mA\n";

    testbed();
    ctl_output(process_run(ARGV("cp", "-r", SOURCE_DIR "/config/panels", scratch_path("panels"))));
    scratch_write("panels/auo-b141xg09-v5.conf", test_format("%s[inverter]\n%s", profile, card));
    setenv("INVERTERD_PANEL_DIR", scratch_path("panels"), 1);
    /* The stand-in profile has no card, and its floor is above that duty. */
    service_simulate(_i ? test_replace(auto_config(), card, "")
                        : test_format("%smax_duty = 20 %%\n", auto_config()));
    ck_assert_str_eq(property("lcd", "Fault"), "no-device");
    mock_set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141xg09-v5");
    await_property("lcd", "State", "on");
}

TEST(a_late_panel_that_the_config_does_not_suit_is_never_powered)
{
    testbed();
    service_simulate(test_format("%smax_duty = 20 %%\n", auto_config()));
    mock_set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141xg09-v4");
    await_property("lcd", "Fault", "unknown-panel");
    assert_contains(property("lcd", "Warnings"), "no brightness is permitted");
    assert_lacks(service_edges("lcd"), "+");
    scratch_write("inverterd.conf", auto_config());
    ctl("reload");
    ctl("on");
}

/* `connectors` is the kernel's names for those of card0, with spaces between. */
static void add_card(const char *driver, const char *connectors)
{
    g_auto(GStrv) names = g_strsplit(connectors, " ", 0);
    const char *card = mock_device("drm", "card0", "dev=226:0");
    const char *gpu = mock_device("pci", "gpu", "class=0x030000");

    umockdev_testbed_set_attribute_link(testbed(), card, "device", "../gpu");
    umockdev_testbed_set_attribute_link(testbed(), gpu, "driver",
                                        test_format("../../bus/pci/drivers/%s", driver));
    for (char **name = names; *name; name++)
        mock_device("drm", test_format("card0-%s", *name), "dpms=On");
}

#define LAPTOP "LVDS-1 VGA-1 VGA-2 DP-1 DP-2 eDP-1 HDMI-A-1 HDMI-A-2 DVI-D-1"

static const struct {
    const char *driver, *connectors, *name;
    const char *meant; /* a connector, or a part of the problem */
} spellings[] = {
    {"i915", LAPTOP, "LVDS-1", "LVDS-1"},
    {"i915", LAPTOP, "card0-DP-1", "DP-1"},
    {"i915", LAPTOP, "/sys/class/drm/card?-eDP-1", "eDP-1"},
    {"i915", LAPTOP, "DP-[23]", "DP-2"},
    {"i915", LAPTOP, "lvds*", "LVDS-1"},
    {"i915", LAPTOP, "LVDS1", "LVDS-1"},
    {"i915", LAPTOP, "DP1", "DP-1"},
    {"i915", LAPTOP, "HDMI2", "HDMI-A-2"},
    {"i915", LAPTOP, "DVI1", "DVI-D-1"},
    {"i915", LAPTOP, "HDMI-1", "HDMI-A-1"},
    {"i915", LAPTOP, "eDP-1-1", "eDP-1"},
    {"i915", LAPTOP, "DP-1-2", "no such connector (found: card0-DP-1, card0-DP-2, "},
    {"i915", LAPTOP, "HDMI-0", "no such"},
    {"i915", LAPTOP, "HDMI*", "more than one connector matches (card0-HDMI-A-1, card0-HDMI-A-2)"},
    {"i915", "DVI-I-1 DVI-D-1", "DVI1", "more than one"},
    {"vc4-drm", "HDMI-A-1 HDMI-A-2", "HDMI-2", "HDMI-A-2"},
    {"tilcdc", "Unknown-1", "None-1", "Unknown-1"},
    {"nouveau", "HDMI-B-1", "HDMI-1", "HDMI-B-1"},
    {"radeon", LAPTOP, "LVDS", "LVDS-1"},
    {"radeon", LAPTOP, "VGA-0", "VGA-1"},
    {"radeon", LAPTOP, "VGA-1", "VGA-1"},
    {"radeon", LAPTOP, "HDMI-0", "HDMI-A-1"},
    {"radeon", LAPTOP, "DVI-0", "DVI-D-1"},
    {"radeon", LAPTOP, "DisplayPort-1", "DP-2"},
    {"radeon", LAPTOP, "HDMI-1",
     "more than one connector matches (card0-HDMI-A-1, card0-HDMI-A-2)"},
    {"radeon", "LVDS-2", "LVDS-1", "no such"},
    {"amdgpu", LAPTOP, "eDP", "eDP-1"},
    {"amdgpu", LAPTOP, "eDP-1-0", "eDP-1"},
    {"amdgpu", LAPTOP, "HDMI-A-0", "HDMI-A-1"},
    {"amdgpu", LAPTOP, "HDMI-A-1", "HDMI-A-1"},
    {"amdgpu", LAPTOP, "HDMI-1", "HDMI-A-1"},
};

TEST_EACH(a_connector_answers_to_the_kernels_name_and_to_xrandrs, ARRAY_SIZE(spellings))
{
    struct settings settings = {0};
    struct lookup found;

    add_card(spellings[_i].driver, spellings[_i].connectors);
    if (connector_find(spellings[_i].name, &found) < 0) {
        ck_assert_ptr_eq(strstr(found.problem, spellings[_i].meant), found.problem);
        return;
    }
    ck_assert_str_eq(found.path, test_format("/sys/class/drm/card0-%s", spellings[_i].meant));
    TEXT_SET(settings.edid, "%s", spellings[_i].name);
    if (!strchr(settings.edid, '['))
        ck_assert_int_eq(edid_source_of(&settings), EDID_CONNECTOR);
}

TEST(an_edid_that_names_an_adapter_is_not_taken_for_a_connector)
{
    static const char *const names[] = {"DPDDC-A", "i915 gmbus panel", "LVDSDDC_C", "*gmbus*",
                                        "i2c-*",   "/dev/i2c-*",       "VGA_DDC"};
    struct settings settings = {0};

    for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
        TEXT_SET(settings.edid, "%s", names[i]);
        ck_assert_msg(edid_source_of(&settings) == EDID_BUS, "%s", names[i]);
    }
}

TEST_EACH(panel_auto_takes_xrandrs_name_unless_an_adapter_has_it, 2)
{
    static struct block eeprom;

    eeprom = block_of("auo-b141xg09-v5");
    mock_i2c.eeprom = eeprom.bytes;
    mock_i2c.is_max8759 = true;
    mock_i2c.address = 0x2c;
    mock_i2c_add_adapter(7, _i ? "LVDS1" : MOCK_ADAPTER);
    mock_set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141ew02-v4");
    service_start_with(mock_daemon(
        test_format("%sedid = LVDS1\n", test_replace(MOCK_DISPLAY, "auo-b141xg09-v5", "auto"))));
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Panel"), _i ? "auo-b141xg09-v5" : "auo-b141ew02-v4");
}

TEST(a_pattern_for_an_edid_file_must_match_one)
{
    const struct block block = block_of("auo-b141ew02-v4");
    char problem[LOOKUP_PROBLEM_SIZE];
    struct settings settings = {0};
    struct dump dump;

    TEXT_SET(settings.edid, "%s", scratch_path("panel[12].bin"));
    ck_assert_int_eq(identity_read(&settings, &dump, problem), -ENODEV);
    scratch_write_bytes("panel1.bin", block.bytes, EDID_SIZE);
    ck_assert_int_eq(identity_read(&settings, &dump, problem), 0);
    scratch_write("panel2.bin", "junk");
    ck_assert_int_eq(identity_read(&settings, &dump, problem), -ENODEV);
    assert_contains(problem, "more than one file matches");
    scratch_write_bytes("panel[12].bin", block.bytes, EDID_SIZE);
    ck_assert_int_eq(identity_read(&settings, &dump, problem), 0);
}
