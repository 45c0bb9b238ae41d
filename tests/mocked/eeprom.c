/* panel = auto from an EEPROM that is slow, silent, busy or swapped, under the real daemon. */
#include "support/edids.h"
#include "support/mock.h"
#include "support/service.h"

static struct block v5, v4;

static void start(const struct block *block, const char *more)
{
    v5 = block_of("auo-b141xg09-v5");
    v4 = block_of("auo-b141xg09-v4");
    mock_i2c.eeprom = block ? block->bytes : NULL;
    mock_max8759_add();
    service_start_with(mock_daemon(test_format(
        "%sedid = 7\n%s", test_replace(MOCK_DISPLAY, "auo-b141xg09-v5", "auto"), more)));
}

/* Leaves it off, at its floor, with the EEPROM silent. */
static void run_a_v5(void)
{
    start(&v5, "");
    ctl("on");
    ctl("set-brightness", "0");
    ctl("off");
    mock_i2c.eeprom = NULL;
    mock_i2c.writes[0] = '\0';
}

TEST(an_eeprom_that_needs_no_vdd_sets_the_limits_from_the_start)
{
    start(&v5, "");
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141xg09-v5");
    ctl("on");
    ctl("set-brightness", "0");
    ck_assert_int_eq(mock_i2c.registers[0], 0x27);
}

TEST_EACH(a_swapped_panel_gets_its_own_profile_before_its_lamp_is_lit, 3)
{
    run_a_v5();
    if (_i == 1)
        ctl("reload");
    mock_i2c.eeprom_misses = _i == 2 ? 3 : 0;
    mock_i2c.eeprom = v4.bytes;
    ctl("on");
    ck_assert_str_eq(property("lcd", "Panel"), "auo-b141xg09-v4");
    ck_assert_str_eq(property("lcd", "T6MinMs"), "200");
    assert_contains(test_read_file(scratch_path("run/wiring")), "t6 = 200 ms");
    /* The V4's floor is 3 mA, which is 25 % duty on this card. */
    ck_assert_str_eq(mock_i2c.writes, "00=40 01=05 ");
}

TEST(a_known_panel_lights_with_a_warning_until_its_eeprom_answers)
{
    run_a_v5();
    ctl("on");
    assert_contains(property("lcd", "Warnings"), "a swapped panel would go unnoticed");
    mock_i2c.eeprom = v4.bytes;
    await_property("lcd", "Code", "64");
    ck_assert_str_eq(property("lcd", "Warnings"), "");
}

TEST_EACH(an_eeprom_that_is_silent_or_damaged_at_first_needs_nobody, 2)
{
    static struct block damaged;

    damaged = block_of("auo-b141xg09-v5");
    damaged.bytes[0x30] ^= 0xff;
    start(_i ? &damaged : NULL, "");
    await_property("lcd", "Fault", "unknown-panel");
    ck_assert_str_eq(property("lcd", "FaultLatched"), "0");
    mock_i2c.eeprom = v5.bytes;
    await_property("lcd", "State", "on");
}

/* With no VDD or video line, the panel counts as powered until the first power-down ends. */
TEST(a_silent_eeprom_is_one_fault_that_the_first_power_down_does_not_clear)
{
    start(NULL, "t6 = 1000 ms\n");
    await_property("lcd", "Fault", "unknown-panel");
    assert_contains(service_edges("lcd"), "video- video+");
    assert_lacks(strchr(strstr(ctl("status"), "Past faults"), '\n'), "unknown-panel");
    assert_lacks(service_stop(), "has cleared");
}

TEST(a_hot_panel_with_a_silent_eeprom_is_not_said_to_recover_by_itself)
{
    start(NULL, test_format("start = off\npoll_interval = 100 ms\ntemperature_sensor = %s\n",
                            scratch_write("temp1_input", "25000\n")));
    await_property("lcd", "State", "off");
    ctl_refuses(1, "unknown-panel", "on");
    assert_contains(ctl("status"), "The lamp comes on once the EDID can be read");
    scratch_write("temp1_input", "70000\n");
    await_property("lcd", "Fault", "temperature");
    assert_lacks(ctl("status"), "by itself");
    assert_contains(ctl("status"), "and the EDID can be read");
}

TEST(an_eeprom_whose_address_is_busy_is_waited_for)
{
    start(NULL, "start = off\n");
    await_property("lcd", "State", "off");
    mock_i2c.eeprom_held = true;
    ctl_refuses(1, "no-device", "on");
    mock_i2c.eeprom = v5.bytes;
    mock_i2c.eeprom_held = false;
    await_property("lcd", "State", "on");
}

TEST_EACH(an_unknown_panel_is_never_lit_with_the_last_panels_profile, 2)
{
    static struct block unknown;

    run_a_v5();
    unknown = block_patch(v4, 0x0a, "\x12\x34", 2);
    mock_i2c.eeprom = unknown.bytes;
    ctl_refuses(1, "unknown-panel", "on");
    mock_i2c.eeprom = NULL;
    ctl(_i ? "reload" : "clear-fault");
    ctl_refuses(1, "unknown-panel", "on");
    assert_lacks(mock_i2c.writes, "01=05");
}
