/*
 * Makes the running displays match the config, at start and on a reload, all or nothing.
 *
 * First all that can fail is tried beside the running displays: the config is read, new devices are
 * opened, and chips are identified. Then the displays that go, or whose wiring changes, power down.
 * Only then does anything of the new config take effect.
 */
#pragma once

#include "config/config.h"

struct daemon;
struct display;

struct display_set {
    bool requested;
    uint64_t save_deadline_us; /* when to stop waiting for a save; 0 if no reload is under way */
    size_t count;
    struct display_set_entry {
        struct display *next;      /* not running */
        struct display *same_name; /* running, or NULL */
        bool keeps_running; /* `same_name` has the same wiring, and will take next's config */
    } entries[DISPLAYS_MAX];
};

int display_set_read_config(const struct daemon *daemon, struct config *config,
                            struct report *report);
int display_set_begin(struct daemon *daemon, struct config *config, struct report *report);
void display_set_end(struct daemon *daemon);

void display_set_request_reload(struct daemon *daemon);
/* Takes a reload as far as it can go now. It blocks. Returns whether it changed anything. */
bool display_set_advance(struct daemon *daemon);
