/*
 * A display's opt-in inputs: a kernel backlight, an LED, keys, the lid, a DRM connector and a light
 * sensor. Each only feeds the wanted state, so none can pass the limits. One whose device is
 * missing is reported and tried again, and the rest carry on.
 */
#pragma once

#include "core/ambient.h"
#include "daemon/base/log.h"

#define INPUT_COUNT 6

struct display;

struct inputs {
    struct input *of[INPUT_COUNT];
    struct ambient ambient;
    bool level_inherited; /* from before a change of wiring */
    struct log_limit log_limit;
};

/* Starts, stops or restarts inputs to match the display's config. */
void inputs_configure(struct display *display);
void inputs_stop(struct display *display);
/* Does what is due, which may block. */
void inputs_update(struct display *display, uint64_t now_us);
uint64_t inputs_due(const struct display *display);
/* Appends a line for each input that does not work. */
void inputs_warn(const struct display *display, char *text, size_t size);
