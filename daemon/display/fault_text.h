/* Puts a fault into words, for the status, the log and the errors that callers get. */
#pragma once

#include "core/fault.h"

struct controller;
struct devices;

/* Not escaped. All are empty for FAULT_NONE. */
struct fault_text {
    char cause[256];
    char remedy[512];
    char recovery[384]; /* what the daemon will do about it, and what it waits for */
};

void fault_text_read(struct fault_text *text, enum fault fault, const struct controller *controller,
                     const struct devices *devices);
/* Its entry in the journal's catalog. */
const char *fault_message_id(enum fault fault);
