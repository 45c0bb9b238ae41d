/* How soon a display that waits for a device is lit, once that has come. */
#include "bench/figure.h"
#include "port/linux.h"
#include "support/example.h"
#include "support/service.h"

#define ROUNDS 21

/* The B141EW03 VB's least T4 and T5. T4 counts, since nothing says how long VDD has been off. */
#define DATASHEET_MS (400.0 + 200.0)

/* The device is the file with the panel's EDID, which is real even on a simulated board. */
static double time_to_light_ms(uint64_t arrives_after_us)
{
    const char *edid = scratch_path("edid");

    remove(edid);
    service_simulate(test_format("%sedid = %s\n",
                                 test_replace(example_config, "auo-b141xg09-v5", "auto"), edid));
    ck_assert_str_eq(property("lcd", "Fault"), "no-device");
    scratch_write("edid.new", test_read_file(SOURCE_DIR "/tests/data/auo-b141ew03-vb.hex"));
    linux_clock()->sleep(linux_clock(), arrives_after_us);

    const double arrived_us = now_us();
    ck_assert_int_eq(rename(scratch_path("edid.new"), edid), 0);
    await_property("lcd", "State", "on");
    const double took_ms = (last_change_us("lamp", 1) - arrived_us) / 1000;
    service_stop();
    return took_ms;
}

TEST(arrival)
{
    double took_ms[ROUNDS];

    /* Evenly over the second between two looks for the device. */
    for (uint64_t i = 0; i < ROUNDS; i++)
        took_ms[i] = time_to_light_ms(SECOND + i * SECOND / ROUNDS);

    const double middle = median(took_ms, ROUNDS);
    printf("%-34s %8.1f ms  %.2fx T4 + T5, %.0f ms; least %.0f ms, most %.0f ms\n",
           "a device's arrival to light", middle, middle / DATASHEET_MS, DATASHEET_MS, took_ms[0],
           took_ms[ROUNDS - 1]);
}
