#include "control/outputs.h"

static bool is_there(const struct monitor *m, enum output output)
{
    return monitor_has_line(m, output_line(output));
}

void outputs_adopt(struct monitor *m, enum drive found[OUTPUT_COUNT])
{
    for (enum output output = 0; output_is_line(output); output++)
        output_line_init(&m->lines[output], m->parts.hardware->lines[output_line(output)],
                         m->parts.config->settings.gpio_readback);
    output_lines_adopt(m->lines, OUTPUT_LINES);

    for (enum output output = 0; output_is_line(output); output++) {
        const int level = m->lines[output].level;

        found[output] = level < 0 ? DRIVE_UNKNOWN : level ? DRIVE_ON : DRIVE_OFF;
    }
    m->window_us = NEVER;
}

/* Called after a write to VDD or video, before the sequencer hears of it. */
static void time_window(struct monitor *m, struct step step, bool ok, uint64_t started_us)
{
    const struct sequencer *s = m->parts.sequencer;
    const uint64_t from_us = m->window_us;

    /* A lost VDD has no T3 left to keep, and one that is not ours has none at all. */
    if (s->lost || !s->has[OUTPUT_VIDEO] || (!step.on && !s->has[OUTPUT_VDD])) {
        m->window_us = NEVER;
    } else if (step.output == (step.on ? OUTPUT_VDD : OUTPUT_VIDEO)) {
        m->window_us = ok ? started_us : NEVER;
        m->window_is_t2 = step.on;
    } else if (ok && from_us != NEVER) {
        const struct range limit_us = m->window_is_t2 ? s->timing->t2_us : s->timing->t3_us;
        const bool from_rise = m->window_is_t2 && s->timing->t2_after_rise && s->has[OUTPUT_VDD];
        const uint64_t took_us = monitor_now(m) - (from_rise ? sequencer_vdd_risen_at(s) : from_us);

        m->window_us = NEVER;
        if (took_us > (uint64_t)limit_us.max)
            m->overruns = (struct overruns){m->overruns.count + 1, m->window_is_t2, took_us};
    }
}

/* The lines' chip may have reset, and made inputs of them. */
static void suspect_reset(struct monitor *m)
{
    for (enum output output = 0; output_is_line(output); output++)
        if (is_there(m, output) && m->lines[output].has_been_read)
            m->suspect |= (uint8_t)BIT(output);
    m->line_trouble = true;
}

static int write_line(struct monitor *m, struct step step)
{
    const bool in_doubt =
        m->parts.sequencer->drive[step.output] == DRIVE_UNKNOWN || (m->suspect & BIT(step.output));

    if (m->gone & BIT(output_line(step.output))) {
        output_line_init(&m->lines[step.output], NULL, false);
        return -ENODEV;
    }
    if (!is_there(m, step.output))
        return 0;

    const int r = output_line_write(&m->lines[step.output], step.on, in_doubt);
    if (r >= 0 && step.on)
        m->suspect &= (uint8_t)~BIT(step.output);
    if (r < 0)
        suspect_reset(m);
    return r;
}

int outputs_write(struct monitor *m, struct step step)
{
    const uint64_t started_us = monitor_now(m);
    const int r = write_line(m, step);

    if (step.output != OUTPUT_PIN)
        time_window(m, step, r >= 0, started_us);
    return r;
}

static bool can_check(const struct monitor *m, enum output output)
{
    return is_there(m, output) && m->lines[output].has_been_read &&
           m->parts.sequencer->drive[output] != DRIVE_UNKNOWN;
}

static void report_move(struct monitor *m, enum output output)
{
    const uint64_t now_us = monitor_now(m);

    suspect_reset(m);
    sequencer_line_moved(m->parts.sequencer, output, now_us);
    supervisor_io_failed(m->parts.supervisor, TARGET_OFF, now_us);
    if (output == OUTPUT_PIN)
        monitor_lamp(m, now_us);
    else
        monitor_rail(m, output, now_us);
}

static int check_line(struct monitor *m, enum output output, bool twice)
{
    if (!can_check(m, output))
        return 0;

    const int expected = m->parts.sequencer->drive[output] == DRIVE_ON;
    const int level =
        output_line_read(&m->lines[output], twice && expected ? EXPECT_NOTHING : expected);
    const int r = level < 0 ? level : level != expected ? LINE_MOVED : 0;

    monitor_io(m, output_line(output), r);
    if (r == LINE_MOVED)
        report_move(m, output);
    return r;
}

static int check_lines(struct monitor *m, bool twice)
{
    int result = 0;

    m->check_lines = false;
    for (enum output output = OUTPUT_LINES; output-- > 0;) {
        const int r = check_line(m, output, twice);

        if (r < 0 && result != LINE_MOVED)
            result = r;
        /* Each read of a stuck bus blocks, and one is enough to know. */
        if (r == -ETIMEDOUT)
            break;
    }
    return result;
}

static int check_first(struct monitor *m, enum output output, bool twice)
{
    const int r = check_line(m, output, twice);

    if (r == LINE_MOVED)
        check_lines(m, false);
    return r;
}

int outputs_check(struct monitor *m)
{
    return check_lines(m, false);
}

int outputs_confirm(struct monitor *m)
{
    /* The others were read just before T2 began, and may be on a bus that blocks. */
    if (sequencer_in_window(m->parts.sequencer))
        return check_first(m, OUTPUT_VDD, true);
    return check_lines(m, true);
}

int outputs_check_one(struct monitor *m, enum output output)
{
    return check_first(m, output, false);
}

void outputs_ask(struct monitor *m)
{
    for (enum output output = 0; output_is_line(output); output++)
        m->lines[output].is_asked = m->lines[output].off_tries > 0;
}

int outputs_drive_off(struct monitor *m)
{
    for (enum output output = OUTPUT_LINES; output-- > 0;)
        if (is_there(m, output) &&
            !monitor_io(m, output_line(output), output_line_drive_off(&m->lines[output])))
            return m->io_error;
    return 0;
}

static bool any_is_on(const struct monitor *m)
{
    for (enum output output = 0; output_is_line(output); output++)
        if (can_check(m, output) && m->parts.sequencer->drive[output] == DRIVE_ON)
            return true;
    return false;
}

bool outputs_want_polls(const struct monitor *m, bool powered)
{
    /* Some drivers give 0 for a failed read, so a line that reads as dropped may still be on. */
    return m->suspect || (powered && any_is_on(m));
}

bool outputs_take_trouble(struct monitor *m)
{
    const bool trouble = m->line_trouble;

    m->line_trouble = false;
    return trouble;
}

void outputs_doubt(struct monitor *m)
{
    m->check_lines |= any_is_on(m);
}
