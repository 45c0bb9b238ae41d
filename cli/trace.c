/* trace: fetches the changes, and prints them as a diagram, as VCD or as JSON. */
#include "core/trace.h"
#include "client.h"
#include "diagram.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>
#include <time.h>

#define NARROWEST_CODE_BITS 10

struct changes {
    size_t count;
    struct change of[TRACE_LENGTH + SIGNAL_COUNT];
};

static int read_changes(sd_bus_message *reply, struct changes *changes)
{
    int r = sd_bus_message_enter_container(reply, 'a', "(tsu)");
    const char *name;
    uint64_t time_us;
    uint32_t value;

    while (r >= 0 && changes->count < ARRAY_SIZE(changes->of) &&
           (r = sd_bus_message_read(reply, "(tsu)", &time_us, &name, &value)) > 0)
        if (signal_from_name(name) != SIGNAL_COUNT)
            changes->of[changes->count++] = change_of(signal_from_name(name), value, time_us);
    return r;
}

static int code_bits(const struct changes *changes)
{
    int bits = NARROWEST_CODE_BITS;

    for (size_t i = 0; i < changes->count; i++)
        while (changes->of[i].value >> bits)
            bits++;
    return bits;
}

static void print_vcd(const struct changes *changes, const char *display)
{
    const int bits = code_bits(changes);
    uint64_t shown_us = NEVER;

    printf("$timescale 1us $end\n$scope module %s $end\n", display);
    for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
        printf("$var wire %d %c %s $end\n", signal == SIGNAL_CODE ? bits : 1, '!' + (int)signal,
               signal_name(signal));
    puts("$upscope $end\n$enddefinitions $end");

    for (const struct change *c = changes->of; c < changes->of + changes->count; c++) {
        if (c->time_us != shown_us)
            printf("#%" PRIu64 "\n", (uint64_t)c->time_us - changes->of[0].time_us);
        shown_us = c->time_us;
        if (c->signal == SIGNAL_CODE)
            putchar('b');
        for (int bit = c->signal == SIGNAL_CODE ? bits - 1 : 0; bit >= 0; bit--)
            putchar('0' + (c->value >> bit & 1));
        printf("%s%c\n", c->signal == SIGNAL_CODE ? " " : "", '!' + c->signal);
    }
}

/* `display` is NULL unless the changes must name it. */
static void print_json(const struct changes *changes, const char *display)
{
    struct json json = {0};

    json_open(&json, NULL, '[');
    for (const struct change *c = changes->of; c < changes->of + changes->count; c++) {
        json_open(&json, NULL, '{');
        if (display)
            json_text(&json, "name", display);
        json_number(&json, "time_us", (double)c->time_us);
        json_text(&json, "signal", signal_name((enum signal)c->signal));
        json_number(&json, "value", c->value);
        json_close(&json, '}');
    }
    json_close(&json, ']');
}

static int64_t delay_us(const struct values *display, const char *property)
{
    const double us = values_number(display, property) * MSEC;

    return us > 0 ? (int64_t)(MIN(us, 1e15) + 0.5) : 0;
}

static struct recording recording_of(const struct values *display)
{
    const bool after_rise = values_flag(display, "T2AfterRise");

    return (struct recording){
        .timing =
            {
                .t1_us = delay_us(display, "T1MaxMs"),
                .t2_us = {delay_us(display, "T2MinMs"), delay_us(display, "T2MaxMs")},
                .t3_us = {delay_us(display, "T3MinMs"), isnan(values_number(display, "T3MaxMs"))
                                                            ? INT64_MAX
                                                            : delay_us(display, "T3MaxMs")},
                .t4_us = delay_us(display, "T4MinMs"),
                .t5_us = delay_us(display, "T5MinMs"),
                .t6_us = delay_us(display, "T6MinMs"),
                .t7_us = delay_us(display, "T7MaxMs"),
                .t2_after_rise = after_rise,
                /* No property says whether it is wired, so allow for it. */
                .follows_power_good = after_rise,
            },
        .seen =
            {[PIN_VDD] = values_flag(display, "OwnsVdd"), [PIN_VIDEO] = true, [PIN_LAMP] = true},
        .no_video_line = !values_flag(display, "OwnsVideo"),
        .is_trace = true,
    };
}

/* The trace is complete up to `asked_us`, so a delay that was still running then is judged too. */
static void print_diagram(const struct changes *changes, const struct values *display,
                          uint64_t asked_us)
{
    static const enum pin pins[] = {
        [SIGNAL_VDD] = PIN_VDD, [SIGNAL_VIDEO] = PIN_VIDEO, [SIGNAL_LAMP] = PIN_LAMP};
    const struct recording recording = recording_of(display);
    const int64_t first_us = changes->of[0].time_us;
    struct checker checker;

    checker_init(&checker, &recording, 0);
    for (const struct change *c = changes->of; c < changes->of + changes->count; c++)
        if (c->signal < ARRAY_SIZE(pins))
            checker_change(&checker, pins[c->signal], c->value ? DRIVE_ON : DRIVE_OFF,
                           ((int64_t)c->time_us - first_us) * NS_PER_US);
    checker_finish(&checker, ((int64_t)asked_us - first_us) * NS_PER_US);
    diagram_print(&checker, values_text(display, "Name"));
    if (checker.broken.total > 0)
        puts(
            "\nPossible causes: VDD was lost or a GPIO chip went, which skips T6; a write failed,\n"
            "which may overrun T2 or T3; or a reload has changed the limits since.");
}

static uint64_t now_us(void)
{
    struct timespec now;

    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * SECOND + (uint64_t)now.tv_nsec / 1000;
}

int command_trace(struct cli *cli)
{
    CLEANUP(sd_bus_message_unrefp) sd_bus_message *reply = NULL;
    CLEANUP(values_deinit) struct values display = {0};
    struct changes changes = {0};

    if (cli->vcd && cli->json)
        return cli_fail(EXIT_USAGE, "--vcd and --json are two formats; choose one");
    const uint64_t asked_us = now_us();
    int status = client_read_display(cli, &display);
    if (status == EXIT_SUCCESS)
        status = client_call(cli, "GetTrace", &reply, "");
    if (status != EXIT_SUCCESS)
        return status;
    const int r = read_changes(reply, &changes);
    if (r < 0)
        return client_bad_reply(r);

    if (cli->vcd)
        print_vcd(&changes, values_text(&display, "Name"));
    else if (cli->json)
        print_json(&changes, cli->several ? cli->display : NULL);
    else
        print_diagram(&changes, &display, asked_us);
    return EXIT_SUCCESS;
}
