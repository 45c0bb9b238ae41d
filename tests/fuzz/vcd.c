/* The input as a capture, which must fail if a pin is ever on without those that it needs. */
#include "capture/capture.h"
#include "capture/channels.h"
#include "fuzz.h"

struct levels {
    enum vcd_level of[PIN_COUNT];
    int64_t time_ns;
    bool out_of_order;
};

static void close_time(struct levels *levels)
{
    const enum vcd_level *of = levels->of;

    levels->out_of_order |= (of[PIN_LAMP] == VCD_HIGH && of[PIN_VIDEO] == VCD_LOW) ||
                            (of[PIN_LAMP] == VCD_HIGH && of[PIN_VDD] == VCD_LOW) ||
                            (of[PIN_VIDEO] == VCD_HIGH && of[PIN_VDD] == VCD_LOW);
}

static void on_change(void *context, size_t index, enum vcd_level level, int64_t time_ns)
{
    struct levels *levels = context;

    require(time_ns >= levels->time_ns && time_ns <= VCD_TIME_MAX_NS);
    if (time_ns > levels->time_ns)
        close_time(levels);
    levels->time_ns = time_ns;
    levels->of[index] = level;
}

static void judge(const struct vcd *vcd, struct report *report)
{
    static const char *const names[PIN_COUNT] = {"vdd", "top.video", "lamp", "port[2]"};
    struct levels levels = {.of = {VCD_UNKNOWN, VCD_UNKNOWN, VCD_UNKNOWN, VCD_UNKNOWN}};
    struct capture capture = {
        .timing = {.t1_us = 10000,
                   .t2_us = {0, 50000},
                   .t3_us = {0, 50000},
                   .t4_us = 400000,
                   .t5_us = 200000,
                   .t6_us = 200000,
                   .t7_us = 10000},
    };
    struct vcd_span span;

    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        capture.optional[pin] = channel_find(vcd, names[pin], &capture.bits[pin]) < 0;
    require(channel_list(vcd, true).text[0] == '\'');
    if (capture_check(&capture, vcd, report) < 0)
        return;

    require(vcd_read(vcd, &(struct vcd_listener){capture.bits, PIN_COUNT, on_change, &levels},
                     &span, report) == 0);
    close_time(&levels);
    require(!levels.out_of_order || capture_result(&capture) == CAPTURE_BROKE_A_RULE);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(vcd_deinit) struct vcd vcd = {0};

    if (vcd_init(&vcd, "fuzz.vcd", (const char *)data, size, &report) >= 0)
        judge(&vcd, &report);
    require_printable(&report);
    return 0;
}
