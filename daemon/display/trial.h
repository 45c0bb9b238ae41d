/*
 * A trial: a client's text stands in for the config file, as it does for 'inverterctl setup'.
 *
 * When the trial ends, its display powers down, and the next reload brings the file back as a start
 * would: a display whose devices are missing waits for them. Each display that the trial had
 * replaced is on or off as it was before.
 */
#pragma once

#include "daemon/display/display_set.h"

enum trial_stage {
    TRIAL_NONE,
    TRIAL_RUNNING,
    TRIAL_ENDED, /* and the file has not been read since */
    TRIAL_STUCK, /* it has ended, but the reload failed because its display cannot power down */
};

/* Set `set` and zero the rest. */
struct trial {
    struct display_set *set;
    enum trial_stage stage;
    char *config;                    /* NULL unless it is running */
    char display[DISPLAY_NAME_SIZE]; /* the section that is on trial */
    struct saved_request {
        char display[DISPLAY_NAME_SIZE];
        enum target target;
    } saved_requests[DISPLAYS_MAX];
};

void trial_deinit(struct trial *trial);
/* Begins a trial, or changes its config. This takes effect at the next reload. */
int trial_set_config(struct trial *trial, const char *config, const char *display);
/* If a trial is running, powers its display down and makes a reload due. */
void trial_end(struct trial *trial);
bool trial_is_running(const struct trial *trial);

/* The rest is for reload.c. */
bool trial_needs_reload(const struct trial *trial);
/* Reads the trial's config, or else the file. Returns true if that undoes a trial that has ended.
 */
bool trial_read_config(struct trial *trial, struct config *config, struct report *report);
/* Whether the display is from a trial that has ended, and so must stay off. */
bool trial_is_leftover(const struct trial *trial, const struct display *display);
/* A reload has failed because this display cannot power down. */
void trial_note_stuck(struct trial *trial, const struct display *display);
/* Gives a display that has come back the request that it had before the trial. */
void trial_restore_request(const struct trial *trial, struct display *display);
