/* start = last, through restarts, crashes, reboots and a late /var. */
#include "state/store.h"
#include "support/example.h"
#include "support/service.h"

#include <signal.h>
#include <sys/inotify.h>
#include <sys/stat.h>
#include <unistd.h>

#define UP "vdd- video- lamp- vdd+ video+ lamp+"
#define STATE "var/inverterd/lcd.state"

static const char *configure(const char *start)
{
    return scratch_write("a.conf", test_format("%sstart = %s\n", example_config, start));
}

static void start_with(const char *start)
{
    service_start("--simulate", "--config", configure(start), "--state-dir",
                  scratch_path("var/inverterd"), "--runtime-dir", scratch_path("run"));
}

static void boot_with(const char *start)
{
    ctl_output(process_run(ARGV("rm", "-rf", scratch_path("run"))));
    start_with(start);
}

static void store(const char *directory, enum stored_request request)
{
    const struct record record = {.level = 4000, .request = request};

    scratch_write(test_format("%s/inverterd/other", directory), "");
    ck_assert_int_eq(
        store_save(scratch_path(test_format("%s/inverterd/lcd.state", directory)), &record), 0);
}

/* A plain file at "var" keeps the daemon from making the directory, as a read-only root does. */
static void boot_without_var(enum stored_request request)
{
    scratch_write("var", "");
    store("disk", request);
    boot_with("last");
}

/* A reload makes the daemon look at the disk again, as the kernel's notice of a mount does. */
static void mount_var(void)
{
    /* In one step, as a mount is. In a gap, a save would make a directory of its own. */
    ck_assert_int_eq(symlink("disk", scratch_path("link")), 0);
    ck_assert_int_eq(rename(scratch_path("link"), scratch_path("var")), 0);
    ctl("reload");
}

static void await_stored(const char *line)
{
    const int watch = inotify_init1(IN_CLOEXEC);
    char events[4096];

    ck_assert_int_ge(inotify_add_watch(watch, scratch_path("var/inverterd"), IN_MOVED_TO), 0);
    while (!strstr(test_read_file(scratch_path(STATE)), line))
        ck_assert_int_gt(read(watch, events, sizeof(events)), 0);
    close(watch);
}

/* `lamp off` is answered after a tick, and leaves a display that is off as it is. */
static void assert_never_powered(void)
{
    ck_assert_str_eq(property("lcd", "Override"), "");
    ctl("lamp", "off");
    ck_assert_str_eq(property("lcd", "State"), "off");
    assert_lacks(service_edges("lcd"), "+");
}

TEST(off_and_on_each_outlast_a_reboot)
{
    mkdir(scratch_path("var"), 0755);
    boot_with("last");
    ck_assert_str_eq(property("lcd", "Override"), "");
    await_property("lcd", "State", "on");
    ctl("off");
    service_stop();
    boot_with("last");
    assert_never_powered();
    ctl("toggle");
    service_stop();
    boot_with("last");
    await_property("lcd", "State", "on");
}

TEST(lamp_off_outlasts_a_reboot)
{
    store("var", REQUEST_ON);
    boot_with("last");
    ctl("lamp", "off");
    service_stop();
    boot_with("last");
    await_property("lcd", "State", "blanked");
    assert_lacks(service_edges("lcd"), "lamp+");
}

TEST(a_fault_and_a_shutdown_are_not_the_users_off)
{
    store("var", REQUEST_ON);
    boot_with("last");
    await_property("lcd", "State", "on");
    ctl("simulate", "overcurrent");
    await_property("lcd", "State", "fault");
    service_stop();
    assert_contains(test_read_file(scratch_path(STATE)), "request on\n");
    boot_with("last");
    await_property("lcd", "State", "on");
}

TEST_EACH(a_request_is_on_the_disk_in_time_for_a_power_cut, 2)
{
    store("var", _i ? REQUEST_OFF : REQUEST_ON);
    boot_with("last");
    ctl(_i ? "on" : "off");
    await_stored(_i ? "request on\n" : "request off\n");
    process_finish(&service_daemon, SIGKILL);
    boot_with("last");
    if (_i)
        await_property("lcd", "State", "on");
    else
        assert_never_powered();
}

TEST(a_request_outlasts_a_crash_with_no_disk_and_outranks_the_late_record)
{
    boot_without_var(REQUEST_ON);
    ctl("off");
    process_finish(&service_daemon, SIGKILL);
    start_with("last");
    mount_var();
    await_stored("request off\n");
    assert_never_powered();
}

TEST(a_daemon_that_has_crashed_does_not_wait_for_the_disk_again)
{
    boot_without_var(REQUEST_OFF);
    process_finish(&service_daemon, SIGKILL);
    start_with("last");
    ck_assert_str_eq(property("lcd", "Override"), "");
    await_property("lcd", "State", "on");
    ck_assert_str_eq(property("lcd", "RecoveryStrikesLeft"), "4");
}

TEST_EACH(with_damaged_state_or_that_of_version_1_it_is_lit_at_once, 2)
{
    const char *old = test_read_file(SOURCE_DIR "/tests/data/version-1.state");

    scratch_write(STATE, _i ? old : "inverterd-state 2\nrequest off\n");
    boot_with("last");
    ck_assert_str_eq(property("lcd", "Override"), "");
    await_property("lcd", "State", "on");
}

TEST(a_late_off_costs_no_strike)
{
    boot_without_var(REQUEST_OFF);
    assert_contains(ctl("status"), "off (held by stored-state)");
    mount_var();
    await_property("lcd", "Brightness", "40");
    assert_never_powered();
}

TEST_EACH(a_late_on_or_a_disk_with_no_request_ends_the_wait, 3)
{
    boot_without_var(_i ? REQUEST_NONE : REQUEST_ON);
    if (_i == 2)
        ctl_output(process_run(ARGV("rm", "-r", scratch_path("disk/inverterd"))));
    mount_var();
    await_property("lcd", "State", "on");
    ck_assert_str_eq(service_edges("lcd"), UP);
}

TEST(an_on_before_the_mount_wins)
{
    boot_without_var(REQUEST_OFF);
    ctl("on");
    mount_var();
    await_stored("request on\n");
    ck_assert_str_eq(service_edges("lcd"), UP);
}

TEST(without_var_it_lights_after_the_wait_and_still_follows_a_later_record)
{
    boot_without_var(REQUEST_OFF);
    await_property("lcd", "State", "on");
    mount_var();
    await_property("lcd", "State", "off");
    service_stop();
    assert_contains(test_read_file(scratch_path(STATE)), "request off\n");
}

TEST(a_reload_that_changes_start_switches_nothing_and_stores_what_applies)
{
    store("var", REQUEST_OFF);
    boot_with("on");
    await_property("lcd", "State", "on");
    await_stored("request none\n");
    ctl("off");
    configure("last");
    ctl("reload");
    await_stored("request off\n");
    configure("on");
    ctl("reload");
    await_stored("request none\n");
    ck_assert_str_eq(property("lcd", "State"), "off");
    service_stop();
    start_with("last");
    await_property("lcd", "State", "on");
}

TEST(a_reload_to_start_on_ends_the_wait)
{
    boot_without_var(REQUEST_OFF);
    configure("on");
    ctl("reload");
    ck_assert_str_eq(property("lcd", "Override"), "");
    await_property("lcd", "State", "on");
}

TEST(json_gives_start_as_text)
{
    for (const char *const *word = ARGV("on", "off", "last"); *word; word++)
        assert_contains(ctl("check-config", "--json", configure(*word)),
                        test_format("\"start\": {\"value\": \"%s\"", *word));
}
