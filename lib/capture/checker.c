#include "capture/checker.h"

#include <string.h>

/* Why a delay stopped before the edge that should end it. */
enum stop { STOP_REVERSED, STOP_OUT_OF_SIGHT };

void checker_init(struct checker *c, const struct recording *recording, int64_t start_ns)
{
    *c = (struct checker){.recording = *recording, .now_ns = start_ns};
    rules_init(c->rules, recording);
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        c->before[pin] = c->level[pin] = c->sample[pin] = DRIVE_UNKNOWN;
    for (enum rule_id id = 0; id < RULE_COUNT; id++)
        c->tallies[id].measured_ns = (struct range){INT64_MAX, 0};
}

static void keep(struct findings *findings, struct finding finding)
{
    size_t at = findings->count;

    findings->total++;
    if (at == FINDINGS_KEPT)
        return;
    for (findings->count++; at > 0 && findings->of[at - 1].start_ns > finding.start_ns; at--)
        findings->of[at] = findings->of[at - 1];
    findings->of[at] = finding;
}

static void record(struct checker *c, struct finding finding)
{
    struct tally *tally = &c->tallies[finding.rule];

    if (!finding.at_least) {
        tally->measured_ns.min = MIN(tally->measured_ns.min, finding.length_ns);
        tally->measured_ns.max = MAX(tally->measured_ns.max, finding.length_ns);
    }
    if (finding.verdict == VERDICT_OK) {
        tally->ok++;
    } else if (finding.verdict == VERDICT_UNSURE) {
        tally->unsure++;
        keep(&c->unsure, finding);
    } else {
        tally->broken++;
        keep(&c->broken, finding);
    }
}

static struct finding close_interval(struct checker *c, enum rule_id id, bool end_seen)
{
    struct interval *interval = &c->intervals[id];
    const int64_t length_ns = c->now_ns - interval->start_ns;

    interval->open = false;
    return (struct finding){
        .rule = id,
        .verdict = id < DELAY_COUNT ? rule_verdict(&c->rules[id], length_ns, c->recording.period_ns)
                                    : VERDICT_BROKEN,
        .start_ns = interval->start_ns,
        .length_ns = length_ns,
        .at_least = !interval->has_start || !end_seen,
    };
}

static void end_delay(struct checker *c, enum rule_id id, struct edge *edge)
{
    const struct rule *rule = &c->rules[id];
    const struct finding finding = close_interval(c, id, true);
    /* One whose start was not seen was longer than measured, so it cannot be found short. */
    const bool settled = !finding.at_least || finding.verdict == VERDICT_LONG ||
                         (finding.verdict == VERDICT_OK && rule->possible_ns.max == NO_MAXIMUM &&
                          !c->recording.is_trace);

    if (rule->shows_only_breach && finding.verdict == VERDICT_OK)
        return;
    if (!settled) {
        c->tallies[id].cut++;
        return;
    }
    record(c, finding);
    edge->ends_delay = true;
    edge->finding = finding;
}

/*
 * If VDD is first seen on with video off, the panel may be powering up (T2) or down (T3). So only
 * the longer of the two limits can be applied.
 */
static bool is_t2_or_t3_unclear(const struct checker *c, enum rule_id id, enum stop stop)
{
    const int64_t t2_ns = c->rules[RULE_T2].possible_ns.max;
    const int64_t t3_ns = c->rules[RULE_T3].possible_ns.max;

    return (id == RULE_T2 || id == RULE_T3) && !c->intervals[id].from_edge &&
           (stop == STOP_REVERSED || id != (t2_ns >= t3_ns ? RULE_T2 : RULE_T3));
}

static void stop_delay(struct checker *c, enum rule_id id, enum stop stop)
{
    const struct rule *rule = &c->rules[id];
    struct finding finding = close_interval(c, id, false);

    if (rule->possible_ns.max == NO_MAXIMUM || is_t2_or_t3_unclear(c, id, stop))
        return;
    if (finding.verdict == VERDICT_LONG) {
        record(c, finding);
    } else if (stop == STOP_OUT_OF_SIGHT) {
        c->tallies[id].cut++;
    } else if (finding.length_ns + c->recording.period_ns > rule->kept_ns.max) {
        finding.verdict = VERDICT_UNSURE;
        record(c, finding);
    }
}

static bool is_at(const struct checker *c, struct pin_level level)
{
    return c->level[level.pin] == level.drive;
}

/* `edge` is NULL if the pin was or has become unknown. */
static void follow_delay(struct checker *c, enum rule_id id, enum pin pin, struct edge *edge)
{
    const struct rule *rule = &c->rules[id];
    struct interval *interval = &c->intervals[id];

    if (!rule_applies(rule) || (pin != rule->from.pin && pin != rule->to.pin))
        return;
    if (interval->open && edge && is_at(c, rule->to))
        end_delay(c, id, edge);
    else if (interval->open)
        stop_delay(c, id, edge ? STOP_REVERSED : STOP_OUT_OF_SIGHT);

    if (is_at(c, rule->from) && !is_at(c, rule->to) && c->level[rule->to.pin] != DRIVE_UNKNOWN &&
        (!edge || pin == rule->from.pin))
        *interval = (struct interval){
            .open = true,
            .from_edge = edge != NULL,
            .has_start =
                edge || (c->recording.is_trace && c->since_ns[rule->from.pin] == c->now_ns),
            .start_ns = c->now_ns,
        };
}

static struct edge *add_edge(struct checker *c, struct pin_level level)
{
    if (c->edge_count == EDGES_KEPT) {
        c->before[c->edges[0].level.pin] = c->edges[0].level.drive;
        memmove(c->edges, c->edges + 1, --c->edge_count * sizeof(*c->edges));
    }
    c->edges[c->edge_count] = (struct edge){.level = level};
    return &c->edges[c->edge_count++];
}

static void set_level(struct checker *c, struct pin_level level)
{
    const bool is_edge = c->level[level.pin] != DRIVE_UNKNOWN && level.drive != DRIVE_UNKNOWN;
    struct edge *edge = c->was_known[level.pin] ? add_edge(c, level) : NULL;

    if (!edge)
        c->before[level.pin] = level.drive;
    c->was_known[level.pin] = true;
    c->level[level.pin] = level.drive;
    c->since_ns[level.pin] = c->now_ns;
    for (enum rule_id id = 0; id < DELAY_COUNT; id++)
        follow_delay(c, id, level.pin, is_edge ? edge : NULL);
}

/* `before` has the levels of the sample before this one. */
static void follow_state(struct checker *c, enum rule_id id, bool forbidden,
                         const enum drive before[PIN_COUNT])
{
    struct interval *interval = &c->intervals[id];
    bool was_known = true, is_known = true;

    for (enum pin pin = 0; pin < PIN_COUNT; pin++) {
        was_known &= before[pin] != DRIVE_UNKNOWN || !c->recording.seen[pin];
        is_known &= c->level[pin] != DRIVE_UNKNOWN || !c->recording.seen[pin];
    }
    if (interval->open && !forbidden)
        record(c, close_interval(c, id, is_known));
    else if (!interval->open && forbidden && rule_applies(&c->rules[id]))
        *interval = (struct interval){.open = true, .has_start = was_known, .start_ns = c->now_ns};
}

static void judge_order(struct checker *c, const enum drive before[PIN_COUNT])
{
    const bool lamp = c->level[PIN_LAMP] == DRIVE_ON, video = c->level[PIN_VIDEO] == DRIVE_ON;
    const bool no_vdd = c->level[PIN_VDD] == DRIVE_OFF || c->level[PIN_GOOD] == DRIVE_OFF;
    const bool no_video = lamp && c->level[PIN_VIDEO] == DRIVE_OFF;
    /* The same state has two names, by which edge began it. */
    const bool video_fell = c->intervals[RULE_VIDEO_OFF_UNDER_LAMP].open ||
                            (before[PIN_VIDEO] == DRIVE_ON && before[PIN_LAMP] == DRIVE_ON);

    follow_state(c, RULE_LAMP_WITHOUT_VIDEO, no_video && !video_fell, before);
    follow_state(c, RULE_VIDEO_OFF_UNDER_LAMP, no_video && video_fell, before);
    follow_state(c, RULE_LAMP_WITHOUT_VDD, lamp && no_vdd, before);
    follow_state(c, RULE_VIDEO_WITHOUT_VDD, video && no_vdd, before);
}

static void judge_sample(struct checker *c)
{
    static const struct pin_level safe_order[] = {
        {PIN_LAMP, DRIVE_UNKNOWN}, {PIN_VIDEO, DRIVE_UNKNOWN}, {PIN_VDD, DRIVE_UNKNOWN},
        {PIN_GOOD, DRIVE_UNKNOWN}, {PIN_LAMP, DRIVE_OFF},      {PIN_VIDEO, DRIVE_OFF},
        {PIN_VDD, DRIVE_OFF},      {PIN_GOOD, DRIVE_OFF},      {PIN_VDD, DRIVE_ON},
        {PIN_GOOD, DRIVE_ON},      {PIN_VIDEO, DRIVE_ON},      {PIN_LAMP, DRIVE_ON},
    };
    enum drive before[PIN_COUNT];

    memcpy(before, c->level, sizeof(before));
    for (const struct pin_level *to = safe_order; to < safe_order + ARRAY_SIZE(safe_order); to++)
        if (c->sample[to->pin] == to->drive && !is_at(c, *to))
            set_level(c, *to);
    judge_order(c, before);
}

static void advance(struct checker *c, int64_t time_ns)
{
    judge_sample(c);
    for (enum pin pin = 0; pin < PIN_COUNT; pin++)
        /* A trace that has wrapped gives each signal's first level at a time of its own. */
        if (c->recording.seen[pin] && c->level[pin] == DRIVE_UNKNOWN &&
            (c->was_known[pin] || !c->recording.is_trace))
            c->unknown_ns[pin] += time_ns - c->now_ns;
    c->now_ns = time_ns;
}

void checker_change(struct checker *c, enum pin pin, enum drive drive, int64_t time_ns)
{
    if (drive == c->sample[pin])
        return;
    /* A pin that changes twice at one time has had a pulse, which must not be lost. */
    if (time_ns > c->now_ns || c->recording.is_trace || c->sample[pin] != c->level[pin])
        advance(c, MAX(time_ns, c->now_ns));
    c->sample[pin] = drive;
}

void checker_finish(struct checker *c, int64_t end_ns)
{
    advance(c, MAX(end_ns, c->now_ns));
    for (enum rule_id id = 0; id < RULE_COUNT; id++)
        if (c->intervals[id].open && id < DELAY_COUNT)
            stop_delay(c, id, STOP_OUT_OF_SIGHT);
        else if (c->intervals[id].open)
            record(c, close_interval(c, id, false));
}
