/* Runs the pins of a dump through the checker. */
#pragma once

#include "capture/checker.h"
#include "capture/vcd.h"

struct capture {
    /* The caller gives these. */
    struct timing timing;
    struct vcd_bit bits[PIN_COUNT]; /* with no channel for a pin that was not captured */
    bool active_low[PIN_COUNT];
    bool no_line[PIN_COUNT];  /* the wiring is known to have none */
    bool optional[PIN_COUNT]; /* it may be missing from a capture that passes */
    int64_t rate_hz;          /* 0 to take it from the dump */

    struct vcd_span span;
    bool period_is_guessed;
    struct checker checker;
};

enum capture_result {
    CAPTURE_PASSED,
    CAPTURE_BROKE_A_RULE,
    /* The rest are inconclusive: each is a reason why the capture proves too little. */
    CAPTURE_LACKS_A_PIN,
    CAPTURE_HAS_UNKNOWN_LEVELS,
    CAPTURE_IS_TOO_CLOSE,
    CAPTURE_MISSES_A_DELAY,
    CAPTURE_HAS_TOO_FEW_PINS,
};

/* Whether it is what `inverterctl trace --vcd` writes. */
bool capture_is_trace(const struct vcd *vcd);
int capture_check(struct capture *capture, const struct vcd *vcd, struct report *report);
enum capture_result capture_result(const struct capture *capture);
/* Whether the captured pins could show this delay, but it is never seen to be right. */
bool capture_misses_delay(const struct capture *capture, enum rule_id id);
/* The first pin that has no channel and is not optional, or PIN_COUNT. */
enum pin capture_lacking_pin(const struct capture *capture);
