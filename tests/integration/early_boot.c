/* A daemon that starts before D-Bus, and before its files are mounted. */
#include "support/edids.h"
#include "support/example.h"
#include "support/service.h"

#include <signal.h>
#include <unistd.h>

#define UP "vdd- video- lamp- vdd+ video+ lamp+"

static void start(void)
{
    service_start("--simulate=auo-b141xg09-v5", "--state-dir", scratch_path("var/inverterd"),
                  "--runtime-dir", scratch_path("run"));
    ctl("on");
}

/* A plain file at "var" keeps the daemon from making the directory, as a read-only root does. */
static void start_without_var(void)
{
    scratch_write("var", "");
    scratch_write("disk/inverterd/lcd.state",
                  test_read_file(SOURCE_DIR "/tests/data/version-1.state"));
    start();
}

/* Each takes one rename, as a mount is one step. In a gap, a save would make its own directory. */
static void mount_var(void)
{
    ck_assert_int_eq(symlink("disk", scratch_path("link")), 0);
    ck_assert_int_eq(rename(scratch_path("link"), scratch_path("var")), 0);
}

static void unmount_var(void)
{
    scratch_write("var", "");
}

static const char *stored(void)
{
    return test_read_file(scratch_path("var/inverterd/lcd.state"));
}

TEST(the_lamp_is_lit_without_a_bus_and_stays_so_when_one_comes)
{
    service_start_without_bus(ARGV(INVERTERD, "--simulate"), "STATUS=lcd: on");
    bus_start();
    await_property("lcd", "State", "on");
    ctl("set-brightness", "5");
    ck_assert_str_eq(service_edges("lcd"), UP);
    assert_contains(service_stop(), "the system bus is not there yet");
}

TEST(a_daemon_that_never_had_a_bus_stops_cleanly)
{
    service_start_without_bus(ARGV(INVERTERD, "--simulate"), "READY=1");
    assert_lacks(service_stop(), "could not");
}

TEST(a_late_state_is_picked_up_without_a_blink)
{
    start_without_var();
    mount_var();
    ctl("reload");
    await_property("lcd", "Brightness", "40.5");
    ck_assert_str_eq(property("lcd", "Strikes"), "78");
    assert_contains(ctl("status"), "lamp-out at 90 %");
    ck_assert_str_eq(service_edges("lcd"), UP);
}

TEST(a_state_that_comes_unnoticed_is_not_overwritten_by_the_last_save)
{
    start_without_var();
    ctl("set-brightness", "12");
    mount_var();
    service_stop();
    assert_contains(stored(), "level 1200\n");
    assert_contains(stored(), "strikes 78\nfailed_strikes 3\n");
    assert_contains(stored(), "\nfault lamp-out");
}

TEST(a_state_that_goes_and_returns_is_counted_once)
{
    start_without_var();
    mount_var();
    ctl("off");
    await_property("lcd", "Strikes", "78");
    await_property("lcd", "Warnings", "");
    unmount_var();
    ctl("on");
    ctl("off");
    await_property("lcd", "Warnings", "cannot save the state: Not a directory\n");
    mount_var();
    ctl("reload");
    await_property("lcd", "Warnings", "");
    service_stop();
    assert_contains(stored(), "\nstrikes 79\n");
}

TEST(a_late_state_of_a_newer_format_is_not_overwritten)
{
    const char *newer = "inverterd-state 7\ncrc32 ca783193\n";

    start_without_var();
    scratch_write("disk/inverterd/lcd.state", newer);
    mount_var();
    assert_contains(service_stop(), "newer inverterd");
    ck_assert_str_eq(stored(), newer);
}

TEST(panel_auto_waits_for_an_edid_file_on_a_late_mount)
{
    const char *config = test_replace(example_config, "auo-b141xg09-v5", "auto");

    service_simulate(test_format("%sedid = %s\n", config, scratch_path("boot/edid")));
    ctl_refuses(1, "check the path and its mount", "on");
    block_file("boot/edid", block_of("auo-b141ew03-vb"));
    await_property("lcd", "State", "on");
}

TEST_EACH(a_bus_that_drops_or_rejects_the_connection_keeps_no_screen_dark, 2)
{
    const char *script = "import socket, sys\n"
                         "s = socket.socket(socket.AF_UNIX); s.bind(sys.argv[1]); s.listen()\n"
                         "print('listening', flush=True)\n"
                         "while True:\n"
                         "    c = s.accept()[0]; c.recv(4096)\n"
                         "    c.send(b'REJECTED\\r\\n' * 3) if sys.argv[2] else c.close()";
    struct process bus =
        process_start(ARGV("python3", "-c", script, scratch_path("bus"), _i ? "rejects" : ""));

    process_await_line(&bus, "listening");
    service_start_without_bus(ARGV(INVERTERD, "--simulate"), "STATUS=lcd: on");
    process_finish(&bus, SIGTERM);
    bus_start();
    await_property("lcd", "State", "on");
}
