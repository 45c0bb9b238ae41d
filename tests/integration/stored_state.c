/* What outlasts a restart: latched faults, the strike budget, the level and the lamp's counters. */
#include "state/store.h"
#include "support/service.h"

#include <signal.h>
#include <sys/stat.h>
#include <systemd/sd-id128.h>
#include <time.h>

static void start_with_state(void)
{
    service_start("--simulate=auo-b141xg09-v5", "--state-dir", scratch_path("state"));
}

TEST(a_latched_fault_outlasts_a_restart_but_not_a_reboot_or_clear_fault)
{
    start_with_state();
    ctl("set-brightness", "65");
    ctl("simulate", "overcurrent");
    ctl_refuses(1, "overcurrent: the lamp current is too high", "on");
    assert_contains(ctl("status"), "overcurrent at 65 %");
    assert_contains(service_stop(), "until 'inverterctl clear-fault'");

    const char *latch = test_read_file(scratch_path("state/lcd.simulated-fault"));
    start_with_state();
    ctl_refuses(1, "clear-fault", "on");
    assert_lacks(service_edges("lcd"), "+");
    assert_contains(ctl("status", "--json"), "\"fault\": \"overcurrent\", \"brightness\": 65}]");
    ctl("clear-fault");
    ctl("on");
    service_stop();
    start_with_state();
    ctl("on");
    service_stop();

    scratch_write("state/lcd.simulated-fault", test_replace(latch, " ", " another-boot"));
    start_with_state();
    ctl("on");
}

TEST(a_lost_vdd_that_an_older_release_latched_is_tried_again)
{
    start_with_state();
    ctl("simulate", "overcurrent");
    ctl_refuses(1, "overcurrent", "on");
    service_stop();
    scratch_write("state/lcd.simulated-fault",
                  test_replace(test_read_file(scratch_path("state/lcd.simulated-fault")),
                               "overcurrent", "vdd-lost"));
    start_with_state();
    await_property("lcd", "State", "on");
}

TEST(a_daemon_that_keeps_crashing_uses_up_the_strike_budget)
{
    for (int left = 5; left >= 0; left--) {
        start_with_state();
        await_property("lcd", "State", "on");
        ck_assert_int_eq((int)property_number("lcd", "RecoveryStrikesLeft"), left);
        process_finish(&service_daemon, SIGKILL);
    }
    start_with_state();
    const char *budget = test_read_file(scratch_path("state/lcd.simulated-strikes"));
    process_finish(&service_daemon, SIGKILL);

    /* A crash with the lamp dark does not put its return off. */
    start_with_state();
    ck_assert_str_eq(test_read_file(scratch_path("state/lcd.simulated-strikes")), budget);
    await_property("lcd", "Fault", "strike-limit");
    assert_lacks(service_edges("lcd"), "lamp+");
    ctl("on");
    assert_contains(service_stop(), "its next strike without a request is in");

    start_with_state();
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "RecoveryStrikesLeft"), "5");
}

TEST(the_level_and_the_counters_outlast_a_restart_until_reset_lamp)
{
    start_with_state();
    ctl("on");
    ctl("set-brightness", "12.5");
    service_stop();
    start_with_state();
    ctl("on");
    ck_assert_str_eq(ctl("get-brightness"), "12.5\n");
    ck_assert_str_eq(property("lcd", "Strikes"), "2");
    ctl("off");
    ck_assert_double_gt(property_number("lcd", "LampHours"), 0);
    ctl("reset-lamp");
    service_stop();
    start_with_state();
    ctl("off");
    ck_assert_str_eq(property("lcd", "LampHours"), "0");
}

TEST_EACH(a_worn_lamp_draws_a_warning, 3)
{
    static const uint64_t hours[] = {10799, 10800, 12000};
    const struct record record = {5000, .counters.alight_us = hours[_i] * HOUR};

    mkdir(scratch_path("state"), 0755);
    store_save(scratch_path("state/lcd.state"), &record);
    start_with_state();
    if (_i == 0) {
        ck_assert_str_eq(property("lcd", "Warnings"), "");
        return;
    }
    assert_contains(ctl("status"),
                    _i == 1 ? "10800.0 of 12000 h (90.0 %)" : "100 % of its rated life");
    assert_contains(service_stop(), _i == 1 ? "90 % of its rated life" : "100 % of its rated life");
}

TEST(the_life_left_is_unknown_at_first)
{
    start_with_state();
    assert_contains(ctl("status"), "Life left    unknown\n");
    assert_contains(ctl("status", "--json"), "\"lamp_life_days_left\": null");
    assert_lacks(ctl("metrics"), "inverterd_lamp_life_remaining_seconds{");
}

TEST(the_life_left_outlasts_a_restart_and_follows_reset_lamp)
{
    struct record record = {5000, .counters.alight_us = 9000 * HOUR};
    struct timespec uptime;
    sd_id128_t boot;

    /* Earlier in this boot, a lamp that has been lit for half of a long time. */
    ck_assert_int_ge(sd_id128_get_boot(&boot), 0);
    ck_assert_int_eq(clock_gettime(CLOCK_BOOTTIME, &uptime), 0);
    record.usage = (struct usage){.at = {boot.qwords[0], (uint64_t)uptime.tv_sec * SECOND},
                                  .counter_us = 9000 * HOUR,
                                  .boot = {300 * HOUR, 150 * HOUR},
                                  .outage_from_s = -1,
                                  .outage_s = -1};
    mkdir(scratch_path("state"), 0755);
    store_save(scratch_path("state/lcd.state"), &record);
    start_with_state();
    ctl("on");
    service_stop();
    start_with_state();
    assert_contains(ctl("status"), "Life left    250 days, at 12.0 h a day\n");
    assert_contains(ctl("status", "--json"), "\"lamp_life_days_left\": 250,");
    assert_contains(ctl("metrics"),
                    "inverterd_lamp_life_remaining_seconds{display=\"lcd\"} 21600000\n");
    ctl("reset-lamp");
    ck_assert_str_eq(property("lcd", "LampLifeDaysLeft"), "1000");
}

TEST(a_damaged_file_is_reported_and_the_good_copy_is_used)
{
    scratch_write("state/lcd.state.bak", test_read_file(SOURCE_DIR "/tests/data/version-1.state"));
    scratch_write("state/lcd.state", "inverterd-st");
    start_with_state();
    ck_assert_str_eq(ctl("get-brightness"), "40.5\n");
    assert_contains(property("lcd", "Warnings"), "damaged");
    assert_contains(service_stop(), "kept as");
    ck_assert_str_eq(test_read_file(scratch_path("state/lcd.state.damaged-1")), "inverterd-st");
    assert_contains(test_read_file(scratch_path("state/lcd.state")), "level 4050");
}

TEST(a_flipped_bit_in_the_spare_files_version_does_not_stop_saving)
{
    const char *good = test_read_file(SOURCE_DIR "/tests/data/version-1.state");

    scratch_write("state/lcd.state", good);
    scratch_write("state/lcd.state.bak", test_replace(good, "state 1", "state 3"));
    start_with_state();
    ctl("set-brightness", "12");
    assert_contains(service_stop(), "kept as");
    assert_contains(test_read_file(scratch_path("state/lcd.state.bak")), "state 2\nlevel 1200\n");
}

TEST(a_newer_format_is_never_overwritten)
{
    const char *newer = "inverterd-state 7\ncrc32 ca783193\n";
    const char *path = scratch_write("state/lcd.state", newer);

    start_with_state();
    ctl("on");
    ctl("set-brightness", "1");
    assert_contains(service_stop(), "newer inverterd");
    ck_assert_str_eq(test_read_file(path), newer);
}

TEST(a_disk_that_takes_no_write_never_stops_the_backlight)
{
    scratch_write("state/lcd.state.new/in-the-way", "");
    start_with_state();
    ctl("on");
    ctl("off");
    await_property("lcd", "Warnings", "cannot save the state: Is a directory\n");
    ctl("on");
}

/* Opening a FIFO that nobody reads blocks, as a sync on a dying card does. */
TEST(a_save_that_hangs_delays_no_sequence)
{
    const char *fifo = scratch_path("state/lcd.state.new");

    mkdir(scratch_path("state"), 0755);
    ck_assert_int_eq(mkfifo(fifo, 0644), 0);
    start_with_state();
    for (int i = 0; i < 2; i++) {
        ctl("on");
        ctl("off");
    }
    assert_contains(process_run(ARGV("cat", fifo)).out, "inverterd-state 2");
}
