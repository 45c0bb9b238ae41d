/* Buses that are late, busy, misnamed or renumbered, under the real daemon. */
#include "support/mock.h"
#include "support/service.h"

#include <sys/socket.h>

#define BROKEN                                                                                     \
    "[display broken]\npanel = generic-ccfl\ninverter = max8759\n"                                 \
    "rated_current = 6 mA\ni2c_bus = No such adapter\ni2c_address = 0x2c\n"

TEST(a_display_waits_for_its_bus_and_keeps_what_it_is_asked_meanwhile)
{
    service_start_with(mock_daemon(MOCK_DISPLAY));
    ck_assert_str_eq(property("lcd", "Fault"), "no-device");
    assert_contains(ctl("status"), "modprobe i2c-dev");
    ctl_refuses(1, "no-device: a device is missing or busy", "on");
    ctl("set-brightness", "100");

    mock_max8759_add();
    await_property("lcd", "State", "on");
    ck_assert_str_eq(mock_i2c.writes, "00=ff 01=05 ");
    ck_assert_str_eq(property("lcd", "Warnings"), "");
    assert_contains(service_stop(), "no-device has cleared");
}

TEST(start_last_leaves_a_lit_lamp_lit_while_it_waits_for_the_disk)
{
    mock_max8759_add();
    mock_i2c.registers[0] = 0x80;
    mock_i2c.registers[1] = 0x05;
    mock_i2c.registers[2] = 0x08;
    scratch_write("var", "");
    service_start("--config", scratch_write("a.conf", MOCK_DISPLAY "start = last\n"), "--state-dir",
                  scratch_path("var/inverterd"), "--runtime-dir", scratch_path("run"));
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "Override"), "stored-state");
    ck_assert_str_eq(property("lcd", "Strikes"), "0");
    assert_lacks(mock_i2c.writes, "01=04");
}

TEST(a_display_waits_for_an_address_that_a_driver_holds)
{
    mock_i2c.held = true;
    mock_max8759_add();
    service_start_with(mock_daemon(MOCK_DISPLAY));
    assert_contains(property("lcd", "Warnings"), "a kernel driver holds the address");
    mock_i2c.held = false;
    ctl("on");
}

TEST(the_wrong_chip_on_a_late_bus_is_never_written)
{
    service_start_with(mock_daemon(MOCK_DISPLAY));
    mock_i2c.registers[2] = 0xf9;
    mock_i2c_add(0x2c);
    await_property("lcd", "Fault", "wrong-inverter");
    scratch_write("inverterd.conf", "");
    ctl("reload");
    ck_assert_str_eq(mock_i2c.writes, "");
}

TEST(a_broken_display_keeps_no_other_dark_and_blocks_no_reload)
{
    mock_max8759_add();
    service_start_with(mock_daemon(BROKEN MOCK_DISPLAY));
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("broken", "Fault"), "no-device");

    scratch_write("inverterd.conf", BROKEN MOCK_DISPLAY "max_duty = 50 %\n");
    ctl("reload");
    ck_assert_str_eq(property("lcd", "MaxDutyPercent"), "50");
    scratch_write("inverterd.conf", MOCK_DISPLAY);
    ctl("reload");
    assert_lacks(ctl("list"), "broken");
    ck_assert_str_eq(property("lcd", "Strikes"), "1");
}

TEST(a_reload_refuses_new_wiring_that_cannot_be_opened)
{
    mock_max8759_add();
    service_start_with(mock_daemon(MOCK_DISPLAY));
    ctl("on");
    scratch_write("inverterd.conf", MOCK_DISPLAY BROKEN);
    ctl_refuses(1, "No such adapter", "reload");
    scratch_write("inverterd.conf", test_replace(MOCK_DISPLAY, "i2c_bus = 7", "i2c_bus = 8"));
    ctl_refuses(1, "the running config stays in force", "reload");
    assert_lacks(ctl("list"), "broken");
    ck_assert_str_eq(property("lcd", "State"), "on");
    ck_assert_str_eq(property("lcd", "Strikes"), "1");
}

TEST_EACH(a_reload_mends_a_misspelt_bus_or_address, 2)
{
    mock_max8759_add();
    service_start_with(mock_daemon(_i ? test_replace(MOCK_DISPLAY, "2Ch", "2Dh")
                                      : test_replace(MOCK_DISPLAY, "= 7", "= 8")));
    await_property("lcd", "Fault", _i ? "bus-error" : "no-device");
    scratch_write("inverterd.conf", MOCK_DISPLAY);
    ctl("reload");
    mock_i2c.strays = 0;
    await_property("lcd", "State", "on");
}

/* The unit's watchdog allows as long as ten of an adapter's usual timeouts. */
#define TIMEOUTS_PER_WATCHDOG 10
#define TIMEOUT_US (20 * MSEC)

static _Atomic int notify_fd, timeouts, since_ping, most_since_ping;

static int time_out(void)
{
    char message[512];

    for (ssize_t size; (size = recv(notify_fd, message, sizeof(message), MSG_DONTWAIT)) > 0;)
        if (memmem(message, (size_t)size, "WATCHDOG=1", strlen("WATCHDOG=1")))
            since_ping = 0;
    timeouts++;
    if (++since_ping > most_since_ping)
        most_since_ping = since_ping;
    g_usleep(TIMEOUT_US);
    return ETIMEDOUT;
}

TEST(opening_many_displays_on_a_stuck_bus_keeps_the_watchdog_fed)
{
    const char *config = "";

    for (int i = 0; i < DISPLAYS_MAX; i++)
        config = test_format("%s%s", config,
                             test_replace(test_replace(MOCK_DISPLAY, "lcd", test_format("d%d", i)),
                                          "2Ch", test_format("%#x", 0x30 + i)));
    setenv("WATCHDOG_USEC", test_format("%d", (int)(TIMEOUTS_PER_WATCHDOG * TIMEOUT_US)), 1);
    mock_max8759_add();
    service_start_with(mock_daemon(""));
    notify_fd = notify_socket_open();
    mock_i2c.stall = time_out;

    scratch_write("inverterd.conf", config);
    ctl("reload");
    await_property("d15", "Fault", "bus-error");
    scratch_write("inverterd.conf", "");
    ctl("reload");
    ck_assert_int_ge(timeouts, 2 * DISPLAYS_MAX);
    ck_assert_int_lt(most_since_ping, TIMEOUTS_PER_WATCHDOG);
}

TEST(a_reload_follows_a_lit_display_to_its_bus_under_a_new_number)
{
    mock_max8759_add();
    service_start_with(mock_daemon(MOCK_DISPLAY));
    ctl("on");
    mock_i2c_remove();
    await_property("lcd", "Fault", "bus-error");
    mock_i2c_add_adapter(8, "The same, renumbered");
    scratch_write("inverterd.conf", test_replace(MOCK_DISPLAY, "= 7", "= 8"));
    ctl("reload");
    await_property("lcd", "State", "on");
}

TEST(a_bus_number_that_one_display_has_left_is_free_for_another)
{
    const char *first = test_replace(MOCK_DISPLAY, "= 7", "= " MOCK_ADAPTER);
    const char *second = test_replace(BROKEN, "No such", "Second");

    mock_max8759_add();
    service_start_with(mock_daemon(test_format("%sstart = off\n%sstart = off\n", first, second)));
    mock_i2c_add_adapter(8, MOCK_ADAPTER);
    mock_set("/sys/devices/mock/i2c-dev/i2c-7", "name", "Second adapter");
    await_property("broken", "State", "off");
}
