/* The verdicts on a capture. The reading of its file is in vcd.c. */
#include "capture/capture.h"
#include "capture/channels.h"
#include "support/rig.h"
#include "support/test.h"

#include <inttypes.h>

/* Lit, then down and up again, within the limits of the B141EW03 VB. */
#define LIT "vdd+ video+ lamp+ 50 "
#define CYCLE "lamp- 205 video- 5 vdd- 420 vdd+ 15 video+ 205 lamp+ 50 "
#define SENSED_LIT "vdd+ power-good+ video+ lamp+ 50 "
#define SENSED_CYCLE                                                                               \
    "lamp- 205 video- 5 vdd- 2 power-good- 420 vdd+ 3 power-good+ 12 video+ 205 lamp+ 50 "

static struct timing timing_of(enum panel_name panel)
{
    CLEANUP(report_deinit) struct report report = {0};
    struct panel profile;

    ck_assert_int_ge(panel_load(&profile, panel_ids[panel], SOURCE_DIR "/config/panels", &report),
                     0);
    return profile.timing;
}

/* A script has levels, as "vdd+", "vdd-" or "vddx", and the milliseconds that pass between them. */
static const char *dump_of(const char *script)
{
    static char text[16384];
    int64_t now_us = 0;

    TEXT_SET(text, "$timescale 1 us $end\n");
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        if (strstr(script, pin_name(pin)))
            TEXT_ADD(text, "$var wire 1 %s %s $end\n", pin_name(pin), pin_name(pin));
    TEXT_ADD(text, "$enddefinitions $end\n#0\n");
    for (const char *word = script; *word; word += strspn(word, " ")) {
        const int length = (int)strcspn(word, " ");
        const char level = word[length - 1];

        if (level >= '0' && level <= '9') {
            now_us += (int64_t)(strtod(word, NULL) * 1000 + 0.5);
            ck_assert(TEXT_ADD(text, "#%" PRId64 "\n", now_us));
        } else {
            ck_assert(TEXT_ADD(text, "%c%.*s\n", "10x"[strcspn("+-", (char[]){level, '\0'})],
                               length - 1, word));
        }
        word += length;
    }
    return text;
}

/* The pins that the script lacks are optional. */
static void check(struct capture *capture, const char *script)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(vcd_deinit) struct vcd vcd = {0};
    const char *text = dump_of(script);

    ck_assert_int_eq(vcd_init(&vcd, "test.vcd", text, strlen(text), &report), 0);
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        capture->optional[pin] = channel_find(&vcd, pin_name(pin), &capture->bits[pin]) < 0;
    ck_assert_int_eq(capture_check(capture, &vcd, &report), 0);
}

/* The result, and the rules that gave it. */
static const char *verdict_with(struct capture capture, const char *script)
{
    static const char *const results[] = {
        [CAPTURE_PASSED] = "passed",
        [CAPTURE_BROKE_A_RULE] = "broke",
        [CAPTURE_LACKS_A_PIN] = "lacks a pin",
        [CAPTURE_HAS_UNKNOWN_LEVELS] = "unknown levels",
        [CAPTURE_IS_TOO_CLOSE] = "unsure of",
        [CAPTURE_MISSES_A_DELAY] = "misses",
        [CAPTURE_HAS_TOO_FEW_PINS] = "too few pins",
    };

    check(&capture, script);
    const enum capture_result result = capture_result(&capture);
    const char *text = results[result];
    for (enum rule_id id = 0; id < RULE_COUNT; id++) {
        const struct tally *tally = &capture.checker.tallies[id];

        if (tally->broken > 0 || (result == CAPTURE_IS_TOO_CLOSE && tally->unsure > 0) ||
            (result == CAPTURE_MISSES_A_DELAY && id < DELAY_COUNT &&
             capture_misses_delay(&capture, id)))
            text = test_format("%s %s", text, capture.checker.rules[id].name);
    }
    return text;
}

static const char *verdict(enum panel_name panel, const char *script)
{
    return verdict_with((struct capture){.timing = timing_of(panel), .rate_hz = 1000000}, script);
}

static const struct {
    const char *right, *planted, *verdict;
} changes[] = {
    {"420", "399", "broke T4"},
    {"420", "409.999", "broke T4"}, /* VDD may take T7 to fall */
    {"420", "410", "unsure of T4"},
    {"420", "410.001", "passed"},
    {"15", "9.999", "broke T2"}, /* and T1 to rise */
    {"15", "10.001", "passed"},
    {"15", "49.999", "passed"},
    {"15", "50", "unsure of T2"},
    {"15", "50.001", "broke T2"},
    {"205 lamp+", "199.999 lamp+", "broke T5"},
    {"205 lamp+", "200.001 lamp+", "passed"},
    {"205 lamp+", "lamp+", "broke T5"},
    {"205 video-", "199.999 video-", "broke T6"},
    {"205 video-", "200.001 video-", "passed"},
    {"205 video-", "100 lamp+ 1 lamp- 150 video-", "broke T6"},
    {"5 vdd-", "50.001 vdd-", "broke T3"},
    {"5 vdd-", "49.999 vdd-", "passed"},
    {"5 vdd-", "0.001 vdd-", "passed"},
    {"5 vdd-", "vdd-", "unsure of T3"}, /* either may have been first */
    {"15 video+", "5 lamp+ 1 lamp- 9 video+", "broke lamp-without-video"},
    {"lamp- 205 video- 5", "video- 1 lamp- 4", "broke video-off-under-lamp"},
    {"420", "20 lamp+ 1 lamp- 400", "broke lamp-without-video lamp-without-vdd"},
    {"video- 5 vdd-", "vdd- 0.001 video-", "broke video-without-vdd"},
    {"vdd+ 15 video+", "video+ 0.001 vdd+", "broke video-without-vdd"},
    {"420", "20 video+ video- 400", "broke video-without-vdd"}, /* a pulse within one time */
    {"420", "420 vdd+ 60 vdd- 420", "broke T2"},                /* video never came */
    {"420", "420 vdd+ 20 vdd- 420", "passed"},
    {"420", "420 vdd+ 20 vdd- 20", "broke T4"},
    {"5 vdd- 420 vdd+ 15", "60", "broke T3"}, /* video came back instead */
    {"lamp+ 50", "lamp+ 50 lamp- 1 lamp+ 50", "passed"},
    {"420", "20 lampx 1 lamp- 400", "unknown levels"},
};

TEST_EACH(one_change_to_a_cycle_is_judged_wherever_that_cycle_is, ARRAY_SIZE(changes))
{
    const char *changed = test_replace(CYCLE, changes[_i].right, changes[_i].planted);

    for (int place = 0; place < 5; place++) {
        const char *script = LIT;

        for (int cycle = 0; cycle < 5; cycle++)
            script = test_format("%s%s", script, cycle == place ? changed : CYCLE);
        ck_assert_str_eq(verdict(EW03_VB, script), changes[_i].verdict);
    }
}

TEST(power_good_shows_the_rise_and_the_fall)
{
    const char *right = SENSED_LIT SENSED_CYCLE;

    ck_assert_str_eq(verdict(EW03_VB, right), "passed");
    ck_assert_str_eq(verdict(EW03_VB, test_replace(right, "3 power", "10.001 power")), "broke T1");
    ck_assert_str_eq(verdict(EW03_VB, test_replace(right, "2 power", "10.001 power")), "broke T7");
    ck_assert_str_eq(verdict(EW03_VB, test_format("%spower-good- 1 power-good+ 1", right)),
                     "broke lamp-without-vdd video-without-vdd");
}

TEST(a_t2_that_counts_from_the_end_of_the_rise_needs_power_good)
{
    const char *sensed = test_replace(SENSED_LIT SENSED_CYCLE, "420", "1020");
    struct capture capture = {.timing = timing_of(LQ104), .rate_hz = 1000000};

    capture.timing.follows_power_good = true;
    ck_assert_str_eq(verdict_with(capture, sensed), "broke T2");
    ck_assert_str_eq(verdict_with(capture, test_replace(sensed, "12 video", "9 video")), "passed");
    ck_assert_str_eq(verdict_with(capture, test_replace(LIT CYCLE, "420", "1020")), "unsure of T2");
}

TEST(what_is_not_in_the_capture_is_not_passed)
{
    ck_assert_str_eq(verdict(EW03_VB, LIT), "misses T4 T2 T5 T6 T3");
    ck_assert_str_eq(verdict(EW03_VB, LIT "lamp- 205 video- 5 vdd- 500"), "misses T4 T2 T5");
    ck_assert_str_eq(verdict(EW03_VB, "vdd- video- lamp- 100 vdd+ 15 video+ 205 lamp+ 9"),
                     "misses T4 T6 T3");
    ck_assert_str_eq(verdict(EW03_VB, "lamp+ 500 lamp- 500 lamp+ 9"), "too few pins");
    ck_assert_str_eq(verdict(EW03_VB, "vdd+ video+ lampx 50 " CYCLE CYCLE), "unknown levels");
    /* VDD was off for at least this long. */
    ck_assert_str_eq(verdict(EW03_VB, "vdd- video- lamp- 500 vdd+ 15 video+ 205 lamp+ 9 lamp- 205 "
                                      "video- 5 vdd- 1"),
                     "passed");
}

TEST(a_breach_at_either_end_of_the_capture_counts)
{
    ck_assert_str_eq(verdict(EW03_VB, LIT CYCLE "lamp- 205 video- 51"), "broke T3");
    ck_assert_str_eq(verdict(EW03_VB, LIT CYCLE "video-"), "broke video-off-under-lamp");
    ck_assert_str_eq(verdict(EW03_VB, "vdd+ video- lamp- 51 video+ 205 lamp+ 9 " CYCLE),
                     "broke T2");
    ck_assert_str_eq(verdict(EW03_VB, "vdd- video+ lamp- 1 video- 500 vdd+ 15 video+ 9"),
                     "broke video-without-vdd");
}

TEST(without_video_the_lamp_is_timed_from_vdd)
{
    const char *script = "vdd+ lamp+ 50 lamp- 205 vdd- 420 vdd+ 255 lamp+ 50";
    struct capture capture = {.timing = timing_of(EW03_VB), .rate_hz = 1000000};

    /* A video line that is not seen may have gone off at any time within T3. */
    ck_assert_str_eq(verdict_with(capture, script), "unsure of T6");
    capture.no_line[PIN_VIDEO] = true;
    ck_assert_str_eq(verdict_with(capture, script), "passed");
    ck_assert_str_eq(verdict_with(capture, test_replace(script, "255", "249")), "broke T5");
}

TEST(with_no_rate_the_times_are_trusted_only_to_their_common_step)
{
    const struct capture capture = {.timing = timing_of(EW03_VB)};

    ck_assert_str_eq(verdict_with(capture, LIT CYCLE), "passed");
    ck_assert_str_eq(
        verdict_with(capture, LIT "lamp- 200 video- 10 vdd- 420 vdd+ 20 video+ 210 lamp+ 50"),
        "unsure of T6");
}

/* An analyser stamps each edge with its next sample. Every phase and every delay near a limit. */
TEST(sampling_never_turns_a_verdict_round)
{
    enum { PERIOD = 7, LEAST = 100, MOST = 150 };
    const struct rule rule = {.kept_ns = {LEAST, MOST}, .possible_ns = {LEAST, MOST}};

    for (int64_t start = 1; start <= PERIOD; start++) {
        for (int64_t delay = 0; delay < 2 * MOST; delay++) {
            const int64_t measured = (start + delay + PERIOD - 1) / PERIOD * PERIOD - PERIOD;
            const enum verdict found = rule_verdict(&rule, measured, PERIOD);
            const enum verdict truth = delay < LEAST  ? VERDICT_SHORT
                                       : delay > MOST ? VERDICT_LONG
                                                      : VERDICT_OK;
            const bool near = MIN(llabs(delay - LEAST), llabs(delay - MOST)) < 2 * PERIOD;

            EXPECT(found == truth || (near && found == VERDICT_UNSURE),
                   "%" PRId64 " is measured as %" PRId64 ", and judged %d", delay, measured, found);
        }
    }
}

TEST(every_breach_is_counted_though_only_the_first_are_kept)
{
    struct capture capture = {.timing = timing_of(EW03_VB), .rate_hz = 1000000};
    const char *script = LIT;

    for (int i = 0; i < FINDINGS_KEPT + 10; i++)
        script = test_format("%s%s", script, test_replace(CYCLE, "420", "300"));
    check(&capture, script);
    ck_assert_uint_eq(capture.checker.tallies[RULE_T4].broken, FINDINGS_KEPT + 10);
    ck_assert_uint_eq(capture.checker.tallies[RULE_T5].ok, FINDINGS_KEPT + 10);
    ck_assert_uint_eq(capture.checker.broken.count, FINDINGS_KEPT);
    ck_assert_int_eq(capture.checker.broken.of[0].start_ns, 260 * NS_PER_MS);
    ck_assert_int_eq(capture.checker.broken.of[0].length_ns, 300 * NS_PER_MS);
}

static int feed(void *checker, struct change change)
{
    static const enum pin pins[] = {
        [SIGNAL_VDD] = PIN_VDD, [SIGNAL_VIDEO] = PIN_VIDEO, [SIGNAL_LAMP] = PIN_LAMP};

    if (change.signal < ARRAY_SIZE(pins))
        checker_change(checker, pins[change.signal], change.value ? DRIVE_ON : DRIVE_OFF,
                       (int64_t)change.time_us * NS_PER_US);
    return 0;
}

TEST_EACH(what_the_sequencer_does_breaks_no_rule, PANEL_COUNT * 3)
{
    static const enum rails wirings[] = {RAILS_FULL, RAILS_PLAIN, RAILS_NO_VIDEO};
    static const enum target targets[] = {TARGET_OFF, TARGET_LIT};
    const enum rails rails = wirings[_i / PANEL_COUNT];
    struct rig *rig = rig_lit(BOARD(_i % PANEL_COUNT, CARD_MAX8759, rails), "");
    const struct recording recording = {
        .timing = rig->config->timing,
        .seen = {[PIN_VDD] = true, [PIN_VIDEO] = true, [PIN_LAMP] = true},
        .no_video_line = rails == RAILS_NO_VIDEO,
        .is_trace = true,
    };
    uint64_t seed = (uint64_t)_i + 1;
    struct checker checker;

    for (int i = 0; i < 200; i++) {
        controller_request(&rig->controller, targets[test_random(&seed, ARRAY_SIZE(targets))]);
        rig_run(test_random(&seed, 900) * MSEC);
    }
    checker_init(&checker, &recording, 0);
    trace_visit(&rig->trace, feed, &checker);
    checker_finish(&checker, (int64_t)rig_clock.now_us * NS_PER_US);
    ck_assert_uint_eq(checker.broken.total, 0);
    ck_assert_uint_eq(checker.unsure.total, 0);
    ck_assert_uint_gt(checker.tallies[RULE_T4].ok, 10);
    ck_assert_uint_gt(checker.tallies[RULE_T5].ok, 10);
    ck_assert_uint_gt(checker.tallies[RULE_T6].ok, 10);
}
