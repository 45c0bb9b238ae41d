/* Puts what happens to a display into words: for the log, and for the errors that callers get. */
#pragma once

#include "control/controller.h"
#include "daemon/base/log.h"

struct display;

/* What has been logged already. */
struct messages {
    enum state state;
    enum fault fault;
    const char *wear;
    uint32_t corrections;
    uint32_t violations;
    bool source_failed[SOURCE_COUNT];
    struct log_limit fault_limits[FAULT_COUNT]; /* the entry for no fault counts recoveries */
    struct log_limit correction_limit;
    struct log_limit source_limit;
};

void messages_begin(struct display *display);
/* Logs what is new. Returns whether the state or the fault has changed. */
bool messages_update(struct display *display);

struct explanation {
    char text[640];
};
/* The fault's name, its cause, what is being done about it, and what to check. */
struct explanation explain_fault(const struct display *display, enum fault fault);
/* The warning for a lamp near or past its rated life, or NULL. */
const char *explain_wear(const struct display *display);
/* The config key of a sensor or an input line. */
const char *source_key(size_t source);
