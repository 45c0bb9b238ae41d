/*
 * Messages go to the journal, with fields, when systemd runs us, and to standard error otherwise.
 */
#pragma once

#include "base/report.h"

#include <syslog.h>

/* What a message is about. Any member may be NULL. */
struct log_subject {
    const char *display;
    const char *id; /* its entry in systemd/inverterd.catalog */
    const char *fault;
};

void log_about(int priority, struct log_subject subject, const char *format, ...) PRINTF(3, 4);
#define log_line(priority, ...) log_about(priority, (struct log_subject){0}, __VA_ARGS__)
void log_report(const struct report *report);

/* Lets a few messages through, and after them one a minute. Zeroed, it is ready. */
struct log_limit {
    uint64_t busy_until_us; /* each message moves this a minute further ahead */
    uint32_t suppressed;
};
void log_limited(struct log_limit *limit, int priority, struct log_subject subject,
                 const char *format, ...) PRINTF(4, 5);
