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
