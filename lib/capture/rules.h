/*
 * Safety rules 3 to 5, as far as a record of the pins can show them.
 *
 * The datasheets' delays start and end at points of VDD's rise and fall that a logic level does not
 * show. So a delay has two ranges: within one it is certainly kept, and outside the other it is
 * certainly broken. Between them, or within a sample of either, nobody can tell.
 */
#pragma once

#include "core/sequencer.h"

#define NS_PER_US INT64_C(1000)
#define NS_PER_MS INT64_C(1000000)
#define NS_PER_S INT64_C(1000000000)
#define NO_MAXIMUM INT64_MAX

/* PIN_VDD is the input of VDD's switch, and PIN_GOOD is on while VDD itself is up. */
enum pin { PIN_VDD, PIN_VIDEO, PIN_LAMP, PIN_GOOD, PIN_COUNT };

/* What was recorded, and how. */
struct recording {
    struct timing timing;
    bool seen[PIN_COUNT];
    bool no_video_line; /* the board starts video by itself, at some time within T2 */
    /* The daemon's own record: exact, in order, and with each delay counted from its start. */
    bool is_trace;
    int64_t period_ns; /* a measured delay is wrong by less than this */
};

enum rule_id {
    RULE_T4,
    RULE_T1,
    RULE_T2,
    RULE_T5,
    RULE_T6,
    RULE_T3,
    RULE_T7,
    RULE_LAMP_WITHOUT_VIDEO, /* the first rule of order */
    RULE_VIDEO_OFF_UNDER_LAMP,
    RULE_LAMP_WITHOUT_VDD,
    RULE_VIDEO_WITHOUT_VDD,
    RULE_COUNT,
};
#define DELAY_COUNT RULE_LAMP_WITHOUT_VIDEO

struct pin_level {
    enum pin pin;
    enum drive drive;
};

struct rule {
    const char *name;
    const char *meaning;
    enum pin lacks;            /* one that it needs and the recording does not have, or PIN_COUNT */
    struct pin_level from, to; /* a delay's edges, or the levels that must not be seen together */

    /* The rest is for delays. */
    struct range limit_ns;    /* the datasheet's figure, for printing */
    struct range kept_ns;     /* within this, it is certainly kept */
    struct range possible_ns; /* outside this, it is certainly broken */
    const char *addition;     /* what makes the least possible delay longer than the limit's */
    const char *doubt;        /* why the two ranges differ */
    bool shows_only_breach;   /* the pins cannot show that it was kept */
};

enum verdict { VERDICT_OK, VERDICT_UNSURE, VERDICT_SHORT, VERDICT_LONG, VERDICT_BROKEN };

void rules_init(struct rule rules[RULE_COUNT], const struct recording *recording);
bool rule_applies(const struct rule *rule);
enum verdict rule_verdict(const struct rule *rule, int64_t delay_ns, int64_t period_ns);
/* Whether no sample rate could settle such a delay. `doubt` then says why. */
bool rule_is_in_doubt(const struct rule *rule, int64_t delay_ns);
const char *pin_name(enum pin pin);
