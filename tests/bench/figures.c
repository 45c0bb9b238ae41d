/* Each figure beside its baseline, from one run. A miss is printed, and fails nothing. */
#include "bench/figure.h"
#include "port/linux.h"
#include "support/example.h"
#include "support/service.h"

#include <signal.h>
#include <sys/stat.h>
#include <unistd.h>

#define ROUND_TRIPS 20000
#define PROCESSES 500
#define CYCLES 15
#define BURST 10000
#define BURSTS 9
#define SENSOR_CALLS 1000
#define SENSOR_ROUNDS 9

static void start_lit(void)
{
    service_start("--simulate=auo-b141ew03-vb", "--state-dir", scratch_path("state"));
    service_ignore_signals();
    ctl("on");
}

TEST(round_trip)
{
    static double set[ROUND_TRIPS], ping[ROUND_TRIPS];

    start_lit();
    for (int i = 0; i < 2 * ROUND_TRIPS; i++) {
        /* In alternating blocks, so that both meet the same machine. */
        const int sample = i / 200 * 100 + i % 100;
        const bool is_ping = i / 100 % 2;
        const double start_us = now_us();
        const int r =
            is_ping
                ? sd_bus_call_method(service_bus, BUS_NAME, LCD_PATH, "org.freedesktop.DBus.Peer",
                                     "Ping", NULL, NULL, "")
                : sd_bus_call_method(service_bus, BUS_NAME, LCD_PATH, DISPLAY_INTERFACE,
                                     "SetBrightness", NULL, NULL, "du", (double)(i * 7 % 100), 0);

        (is_ping ? ping : set)[sample] = now_us() - start_us;
        EXPECT(r >= 0, "a call failed");
    }
    print_ratio("SetBrightness round trip", median(set, ROUND_TRIPS), "us", "Peer.Ping",
                median(ping, ROUND_TRIPS), 1.25);
}

/* A light sensor that takes a second over each reading, as an OPT3001 does. */
static struct process start_slow_sensor(void)
{
    ck_assert_int_eq(mkfifo(scratch_path("light"), 0600), 0);
    return process_start(ARGV(
        "sh", "-c",
        "trap '' PIPE; while :; do { echo reading >&3; sleep 1; echo 300; } 3>&1 >\"$0\"; done",
        scratch_path("light")));
}

/* The calls are spread over three seconds, so that they meet each stage of a reading. */
static double slowest_call_us(void)
{
    double slowest_us = 0;

    for (int i = 0; i < SENSOR_CALLS; i++) {
        linux_clock()->sleep(linux_clock(), 3 * MSEC);
        const double start_us = now_us();
        EXPECT(sd_bus_call_method(service_bus, BUS_NAME, LCD_PATH, DISPLAY_INTERFACE,
                                  "SetBrightness", NULL, NULL, "du", (double)(i * 7 % 100), 0) >= 0,
               "a call failed");
        const double took_us = now_us() - start_us;
        slowest_us = MAX(slowest_us, took_us);
    }
    return slowest_us;
}

TEST(slow_sensor)
{
    struct process sensor = start_slow_sensor();
    double slowest_us[2][SENSOR_ROUNDS];

    service_simulate(example_config);
    service_ignore_signals();
    ctl("on");
    for (int i = 0; i < 2 * SENSOR_ROUNDS; i++) {
        scratch_write("inverterd.conf", i % 2 ? test_format("%sambient_sensor = %s\n",
                                                            example_config, scratch_path("light"))
                                              : example_config);
        ctl("reload");
        if (i % 2)
            process_await_line(&sensor, "reading");
        slowest_us[i % 2][i / 2] = slowest_call_us();
        ck_assert_str_eq(property("lcd", "Warnings"), "");
    }
    print_ratio("slowest of 1,000 calls, 1 s sensor", median(slowest_us[1], SENSOR_ROUNDS), "us",
                "no sensor", median(slowest_us[0], SENSOR_ROUNDS), 2);
    process_finish(&sensor, SIGKILL);
}

TEST(whole_process)
{
    double ours[PROCESSES], bare[PROCESSES];

    start_lit();
    for (int i = 0; i < PROCESSES; i++) {
        ours[i] = time_process(ARGV(INVERTERCTL, "set-brightness", "30"));
        bare[i] = time_process(ARGV(BARE, "call"));
    }
    print_ratio("inverterctl set-brightness", median(ours, PROCESSES), "us", "a bare sd-bus client",
                median(bare, PROCESSES), 1.1);
}

TEST(delays)
{
    double late_us[2][CYCLES];

    service_start("--simulate=auo-b141xg09-v2");
    ctl("simulate", "slow-bus");
    for (int i = 0; i < CYCLES; i++) {
        ctl("on");
        ctl("off");
        late_us[0][i] = last_change_us("lamp", 1) - last_change_us("video", 1) - 200 * MSEC;
        late_us[1][i] = last_change_us("video", 0) - last_change_us("lamp", 0) - 200 * MSEC;
    }
    for (int t = 0; t < 2; t++) {
        const double middle = median(late_us[t], CYCLES);

        print_row(t ? "T6, late by" : "T5, late by", middle, "us",
                  test_format("over 200 ms; least %.0f us, most %.0f us", late_us[t][0],
                              late_us[t][CYCLES - 1]),
                  "0 to 1000 us", late_us[t][0] >= 0 && middle <= 1000);
    }
}

static int on_answer(sd_bus_message *reply UNUSED, void *context, sd_bus_error *error UNUSED)
{
    --*(int *)context;
    return 0;
}

/* Returns when the last call was sent. At most `window` calls are under way at once. */
static double send_burst(int window, bool ping)
{
    int under_way = 0;
    double sent_us = 0;

    for (int i = 1; i <= BURST || under_way > 0;) {
        if (i > BURST || under_way >= window) {
            if (sd_bus_process(service_bus, NULL) == 0)
                sd_bus_wait(service_bus, NEVER);
            continue;
        }
        sent_us = now_us();
        if (ping)
            sd_bus_call_method_async(service_bus, NULL, BUS_NAME, LCD_PATH,
                                     "org.freedesktop.DBus.Peer", "Ping", on_answer, &under_way,
                                     "");
        else
            sd_bus_call_method_async(service_bus, NULL, BUS_NAME, LCD_PATH, DISPLAY_INTERFACE,
                                     "SetBrightness", on_answer, &under_way, "du",
                                     i == BURST ? 100.0 : (double)(i * 7 % 90), 0);
        under_way++;
        i++;
    }
    return sent_us;
}

/* The simulated bus sleeps for a write's 29 bits, and a sleep takes a little longer than asked. */
static double time_one_write(void)
{
    double took_us[101];

    for (size_t i = 0; i < ARRAY_SIZE(took_us); i++) {
        took_us[i] = -now_us();
        linux_clock()->sleep(linux_clock(), 290);
        took_us[i] += now_us();
    }
    return median(took_us, ARRAY_SIZE(took_us));
}

TEST(burst)
{
    /* The system bus lets a client have 128 calls under way. */
    static const int windows[] = {1, 8, 128};
    const double one_write_us = time_one_write();

    start_lit();
    ctl("simulate", "slow-bus");
    for (size_t w = 0; w < ARRAY_SIZE(windows); w++) {
        const int rounds = windows[w] == 1 ? 3 : BURSTS;
        double lag_us[BURSTS], queue_us[BURSTS];

        for (int i = 0; i < rounds; i++) {
            const double sent_us = send_burst(windows[w], false);

            lag_us[i] = last_change_us("code", 0xff) - sent_us;
            queue_us[i] = -send_burst(windows[w], true);
            queue_us[i] += now_us();
        }
        print_ratio(test_format("last of a burst, %d under way", windows[w]),
                    median(lag_us, rounds), "us", "one write", one_write_us, 2);
        printf("%-34s %8.1f us\n", "  the last of as many Pings takes", median(queue_us, rounds));
    }
}

static double wakeups_a_second(void)
{
    struct clock *clock = linux_clock();

    /* Let the signals and the save that follow a change pass first. */
    clock->sleep(clock, 2500 * MSEC);
    const long before = process_status(service_daemon.pid, "\nvoluntary_ctxt_switches:");
    clock->sleep(clock, 10 * SECOND);
    return (double)(process_status(service_daemon.pid, "\nvoluntary_ctxt_switches:") - before) / 10;
}

TEST(idle)
{
    start_lit();
    const double lit = wakeups_a_second();
    ctl("off");
    const double off = wakeups_a_second();

    print_row("wake-ups, lit", lit, "/s", "one poll a second", "one a poll", lit <= 1);
    print_row("wake-ups, off", off, "/s", "", "none", off == 0);
}

static double memory_kb(int displays)
{
    service_start("--simulate", "--config", scratch_write("a.conf", many_displays(displays)),
                  "--state-dir", scratch_path("state"));
    service_ignore_signals();
    service_fill_traces(displays);
    ctl("list");
    ctl("off");
    const double kb = (double)process_private_kb(service_daemon.pid);
    service_stop();
    return kb;
}

TEST(memory)
{
    const double one = memory_kb(1), each = (memory_kb(DISPLAYS_MAX) - one) / (DISPLAYS_MAX - 1);
    struct process bare = process_start(ARGV(BARE));

    while (sd_bus_call_method(service_bus, "org.inverterd.Bare", "/", "org.freedesktop.DBus.Peer",
                              "Ping", NULL, NULL, "") < 0)
        continue;
    print_ratio("private memory, one display", one, "kB", "a bare daemon",
                (double)process_private_kb(bare.pid), 2);
    print_row("each of 15 more displays", each, "kB", "", "64 kB or less", each <= 64);
    process_finish(&bare, SIGTERM);
}
