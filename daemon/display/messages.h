/* Puts what happens to a display into words: for the log, and for the errors that callers get. */
#pragma once

#include "daemon/base/log.h"
#include "daemon/display/devices.h"

struct messages {
    const struct controller *controller;
    const struct devices *devices;

    /* What has been logged already. */
    enum fault fault;
    uint32_t problem_changes;
    const char *wear;
    uint32_t corrections;
    uint32_t overruns;
    uint32_t violations;
    uint32_t floor_step;
    bool was_over_budget; /* only the strike budget kept the lamp dark */
    bool source_failed[SOURCE_COUNT];

    struct log_limit fault_limits[FAULT_COUNT]; /* the entry for no fault counts recoveries */
    struct log_limit correction_limit;
    struct log_limit overrun_limit;
    struct log_limit floor_limit;
    struct log_limit source_limit;
};

/* Logs the panel, the inverter and the range of codes. */
void messages_log_config(struct messages *messages);
/* Logs what is new. `occurred` is from controller_take_faults(). */
void messages_update(struct messages *messages, uint32_t occurred);

/* The fault's name, its cause, what to check, and what is being done about it. */
void messages_explain(const struct messages *messages, enum fault fault, char *text, size_t size);
/* Appends a line for each warning about a device, a sensor, heat, the floor or the lamp's age. */
void messages_warn(const struct messages *messages, char *text, size_t size);
