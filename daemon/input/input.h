/* What an input implements. Its own struct starts with a struct input, and starts zeroed. */
#pragma once

#include "base/lookup.h"
#include "base/text.h"
#include "daemon/base/loop.h"
#include "daemon/display/display.h"

struct input {
    const struct input_kind *kind;
    struct loop *loop;
    struct display *display;
    const char *key;                /* the config key that turned it on */
    char setting[DEVICE_NAME_SIZE]; /* that key's value, when it was started */
    bool is_open;
    int error;
    char problem[LOOKUP_PROBLEM_SIZE]; /* explains `error` in place of the remedy; or "" */
    uint64_t due_us;
    uint64_t not_before_us; /* a pause after each run, so that it cannot starve the loop */
};

#define INPUT_RETRY_US (2 * SECOND)

/* From poll: there is no device, but the input stays open, since it will hear when one comes. */
#define INPUT_WAITING (-ENOMEDIUM)

struct input_kind {
    const char *key;       /* the setting that turns it on */
    const char *other_key; /* optional: so does this one */
    const char *remedy;    /* for when it fails */
    size_t size;
    bool stays_open; /* after a failed poll, which then sets `due_us` itself */
    int (*open)(struct input *input);
    /*
     * Called at `due_us`, which is NEVER on entry, and never within T2 or T3. If this or `open`
     * fails, the input is closed, and later opened again.
     */
    int (*poll)(struct input *input, uint64_t now_us);
    /* Optional: whether the display has changed so that it wants a poll now. */
    bool (*needs_poll)(const struct input *input);
    /* Undoes a whole or a partial open, and lifts any override. */
    void (*close)(struct input *input);
};

extern const struct input_kind input_backlight, input_led, input_keys, input_lid, input_connector,
    input_light, input_activity, input_own_backlight;

/* Takes the result of a lookup, and with it the device's directory or the problem. */
int input_locate(struct input *input, int result, const struct lookup *lookup,
                 char directory[LOOKUP_PATH_SIZE]);
/* Takes `fd`. An event on it makes the input due, once: call input_rearm() after reading it. */
int input_watch(struct input *input, int fd, uint32_t events, sd_event_source **source);
void input_rearm(sd_event_source *source);

static inline const struct settings *input_settings(const struct input *input)
{
    return &display_config(input->display)->settings;
}
