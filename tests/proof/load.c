/*
 * 100 clients flood 16 displays with brightness and power calls, and some vanish in mid-call. For
 * part of the time one display's bus is stuck. The boards' judges check every delay, in real time.
 */
#include "support/service.h"

#include <systemd/sd-event.h>

#define CLIENTS 100
#define CALLS_UNDER_WAY 4
#define WARM_UP_SHARE 4

static sd_event *loop;
static uint64_t seed, calls, vanished;
static struct client {
    sd_bus *bus;
    int under_way;
} clients[CLIENTS];

static void connect_client(struct client *client)
{
    if (client->bus) {
        sd_bus_flush(client->bus);
        sd_bus_close_unref(client->bus);
        vanished++;
    }
    *client = (struct client){bus_open(), 0};
    sd_bus_attach_event(client->bus, loop, 0);
}

static int on_level(sd_bus_message *reply, void *context, sd_bus_error *error UNUSED)
{
    EXPECT(!sd_bus_message_is_method_error(reply, NULL) ||
               sd_bus_message_is_method_error(reply, ERROR_FAULT),
           "%s", sd_bus_message_get_error(reply)->message);
    ((struct client *)context)->under_way--;
    return 0;
}

static int on_power(sd_bus_message *reply UNUSED, void *context UNUSED, sd_bus_error *error UNUSED)
{
    return 0;
}

static void call(struct client *client)
{
    const uint32_t display = test_random(&seed, DISPLAYS_MAX), choice = test_random(&seed, 1000);
    char path[64];
    uint64_t now_us;

    TEXT_SET(path, DISPLAYS_PATH "/d%u", display);
    sd_event_now(loop, CLOCK_MONOTONIC, &now_us);
    calls++;
    if (choice >= 50) {
        client->under_way++;
        sd_bus_call_method_async(client->bus, NULL, BUS_NAME, path, DISPLAY_INTERFACE,
                                 "SetBrightness", on_level, client, "du",
                                 test_random(&seed, 1001) / 10.0, choice % 8 ? 0 : 100);
        return;
    }
    /* The clients mostly agree, or no sequence would ever get far. */
    const bool on = ((now_us / (100 * MSEC) + display) % 17 < 12) != (choice == 0);
    sd_bus_call_method_async(client->bus, NULL, BUS_NAME, path, DISPLAY_INTERFACE, "SetPower",
                             on_power, NULL, "b", on);
    if (choice < 2)
        connect_client(client);
}

static void flood(uint64_t count)
{
    for (const uint64_t end = calls + count; calls < end;) {
        for (struct client *client = clients; client < clients + CLIENTS; client++)
            while (client->under_way < CALLS_UNDER_WAY)
                call(client);
        EXPECT(sd_event_run(loop, MINUTE) > 0, "the daemon has stopped answering");
        for (int i = 0; i < CLIENTS && sd_event_run(loop, 0) > 0; i++)
            continue;
    }
}

TEST(no_rule_is_broken_and_memory_stays_flat)
{
    const uint64_t total = 1000000;
    double strikes = 0;

    service_simulate(many_displays(DISPLAYS_MAX));
    service_ignore_signals();
    ck_assert_int_ge(sd_event_new(&loop), 0);
    for (size_t i = 0; i < CLIENTS; i++)
        connect_client(&clients[i]);

    /*
     * Fill the bounded buffers before measuring memory: the traces, and the queues behind a stuck
     * bus.
     */
    service_fill_traces(DISPLAYS_MAX);
    ctl("--display", "d0", "simulate", "stuck-bus");
    flood(total / WARM_UP_SHARE);
    ctl("--display", "d0", "simulate", "none");
    const long warm_kb = process_private_kb(service_daemon.pid);
    flood(total);
    const long end_kb = process_private_kb(service_daemon.pid);

    for (int i = 0; i < DISPLAYS_MAX; i++) {
        ck_assert_str_eq(property(test_format("d%d", i), "Violations"), "0");
        strikes += property_number(test_format("d%d", i), "Strikes");
    }
    printf(
        "load: %ju calls, %ju clients vanished, %.0f strikes, no violation; private memory %ld kB, "
        "then %ld kB after the last %ju calls\n",
        (uintmax_t)calls, (uintmax_t)vanished, strikes, warm_kb, end_kb, (uintmax_t)total);
    ck_assert_double_gt(strikes, 2 * DISPLAYS_MAX);
    /* A leak of two bytes a call would be more than this. */
    ck_assert_int_le(end_kb, warm_kb * 3 / 2);
    for (size_t i = 0; i < CLIENTS; i++)
        sd_bus_close_unref(clients[i].bus);
    sd_event_unref(loop);
}
