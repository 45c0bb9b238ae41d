/* EDIDs from DRM connectors, on umockdev's /sys. */
#include "support/edids.h"
#include "support/example.h"
#include "support/mock.h"
#include "support/service.h"

static const char *auto_config(void)
{
    return test_format("%sedid = LVDS-1\n",
                       test_replace(example_config, "auo-b141xg09-v5", "auto"));
}

static void set_edid(const char *connector, const char *panel)
{
    struct block block = block_of(panel);

    umockdev_testbed_set_attribute_binary(testbed(), connector, "edid", block.bytes, EDID_SIZE);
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

    set_edid(lvds, "auo-b141ew02-v4");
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
    assert_contains(property("lcd", "Warnings"), "edid = LVDS-1: there is not exactly one such");
    ctl("reload");
    assert_lacks(service_edges("lcd"), "+");

    set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141ew02-v4");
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
    set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141xg09-v5");
    await_property("lcd", "State", "on");
}

TEST(a_late_panel_that_the_config_does_not_suit_is_never_powered)
{
    testbed();
    service_simulate(test_format("%smax_duty = 20 %%\n", auto_config()));
    set_edid(mock_device("drm", "card0-LVDS-1", "dpms=On"), "auo-b141xg09-v4");
    await_property("lcd", "Fault", "unknown-panel");
    assert_contains(property("lcd", "Warnings"), "no brightness is permitted");
    assert_lacks(service_edges("lcd"), "+");
    scratch_write("inverterd.conf", auto_config());
    ctl("reload");
    ctl("on");
}
