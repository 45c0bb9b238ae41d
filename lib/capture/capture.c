#include "capture/capture.h"

#include "capture/vcd_words.h"
#include "core/trace.h"

/*
 * The sample period is guessed from the gaps between the times, which works only if it is a whole
 * number of nanoseconds. Those that are not, as at 3 or 24 MHz, are shorter than this.
 */
#define SHORTEST_GUESS_NS 1000

bool capture_is_trace(const struct vcd *vcd)
{
    if (vcd->channel_count != SIGNAL_COUNT || vcd->rate_hz || vcd->tick.ns != NS_PER_US)
        return false;
    for (enum signal signal = 0; signal < SIGNAL_COUNT; signal++)
        if (!vcd_is(vcd->channels[signal].name, signal_name(signal)))
            return false;
    return vcd->channels[SIGNAL_CODE].width > 1;
}

/* An edge is stamped with the next sample, and that time is rounded to a tick of the dump. */
static int64_t period_ns(const struct vcd *vcd, int64_t rate_hz, int64_t step_ns)
{
    const int64_t tick_ns = vcd->tick.ns + (vcd->tick.fs > 0);

    if (rate_hz == 0)
        return MAX(MAX(step_ns, tick_ns), SHORTEST_GUESS_NS);

    const int64_t sample_ns = (NS_PER_S + rate_hz - 1) / rate_hz;
    const bool whole_ticks =
        NS_PER_S % rate_hz == 0 &&
        (vcd->tick.fs == 0 ? sample_ns % tick_ns == 0
                           : vcd->tick.ns == 0 && FS_PER_NS % vcd->tick.fs == 0);
    return whole_ticks ? sample_ns : sample_ns + tick_ns + (vcd->tick.fs > 0);
}

static void on_change(void *context, size_t index, enum vcd_level level, int64_t time_ns)
{
    struct capture *capture = context;
    const bool on = (level == VCD_HIGH) != capture->active_low[index];

    checker_change(&capture->checker, (enum pin)index,
                   level == VCD_UNKNOWN ? DRIVE_UNKNOWN
                   : on                 ? DRIVE_ON
                                        : DRIVE_OFF,
                   time_ns);
}

int capture_check(struct capture *capture, const struct vcd *vcd, struct report *report)
{
    const struct vcd_listener listener = {capture->bits, PIN_COUNT, on_change, capture};
    /* Where both give a rate, the times are only as good as the lower. */
    const int64_t rate_hz = MIN(capture->rate_hz ?: vcd->rate_hz, vcd->rate_hz ?: capture->rate_hz);
    struct recording recording = {
        .timing = capture->timing,
        .no_video_line = capture->no_line[PIN_VIDEO],
        .is_trace = capture_is_trace(vcd) && rate_hz == 0,
    };

    /* The verdicts need the period, which may follow only from all of the times. */
    int r = vcd_read(vcd, NULL, &capture->span, report);
    if (r < 0)
        return r;
    if (!recording.is_trace)
        recording.period_ns = period_ns(vcd, rate_hz, capture->span.step_ns);
    capture->period_is_guessed = !recording.is_trace && rate_hz == 0;
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        recording.seen[pin] = capture->bits[pin].channel != NULL;
    /* The daemon only assumes a VDD that is not its own. */
    recording.seen[PIN_VDD] &= !(recording.is_trace && capture->no_line[PIN_VDD]);

    checker_init(&capture->checker, &recording, capture->span.first_ns);
    r = vcd_read(vcd, &listener, &capture->span, report);
    checker_finish(&capture->checker, capture->span.last_ns);
    return r;
}

enum pin capture_lacking_pin(const struct capture *capture)
{
    enum pin pin = 0;

    while (pin < PIN_COUNT &&
           (capture->bits[pin].channel || capture->optional[pin] || pin == PIN_GOOD))
        pin++;
    return pin;
}

bool capture_misses_delay(const struct capture *capture, enum rule_id id)
{
    const struct rule *rule = &capture->checker.rules[id];

    return rule_applies(rule) && !rule->shows_only_breach && capture->checker.tallies[id].ok == 0;
}

enum capture_result capture_result(const struct capture *capture)
{
    const struct checker *checker = &capture->checker;
    bool has_delay = false;

    if (checker->broken.total > 0)
        return CAPTURE_BROKE_A_RULE;
    if (capture_lacking_pin(capture) != PIN_COUNT)
        return CAPTURE_LACKS_A_PIN;
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        if (checker->unknown_ns[pin] > 0 ||
            (checker->recording.seen[pin] && !checker->was_known[pin]))
            return CAPTURE_HAS_UNKNOWN_LEVELS;
    if (checker->unsure.total > 0)
        return CAPTURE_IS_TOO_CLOSE;
    for (enum rule_id id = 0; id < DELAY_COUNT; id++) {
        if (capture_misses_delay(capture, id))
            return CAPTURE_MISSES_A_DELAY;
        has_delay |= checker->tallies[id].ok > 0;
    }
    return has_delay ? CAPTURE_PASSED : CAPTURE_HAS_TOO_FEW_PINS;
}
