/* What a display is made of. Only the files in this directory may see it. */
#pragma once

#include "daemon/display/messages.h"
#include "daemon/display/saver.h"

struct display {
    struct display_context *context;
    struct display_config *config;
    struct trace *trace;
    struct controller controller;
    struct devices devices;
    struct saver saver;
    struct messages messages;

    struct history history;
    struct ambient ambient;
    char *input_warnings; /* or NULL */
    bool awaits_edid;     /* see identify.h */
    bool panel_refused;   /* the last EDID was not the config's, and no profile suits it */
    uint32_t edid_misses; /* reads that have failed in a row */
    uint64_t edid_retry_us;

    /* As the listeners last heard. */
    enum state state;
    enum fault fault;
};
