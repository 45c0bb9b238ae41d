/*
 * start = last: the user's request is stored, and a new daemon takes it up. Overrides never change
 * the request, so none of them is stored.
 *
 * A request from this boot, which the runtime directory keeps, outranks the record on the disk.
 * With neither, the display is lit. But while the disk may be yet to come, it is first left for a
 * few seconds as it was found, so that the lamp is neither struck nor put out for nothing.
 */
#pragma once

#include "state/record.h"

struct display;

/* Call this once the loaded record has been restored. */
void last_request_begin(struct display *display);
/* Takes up a record's request. */
void last_request_restore(struct display *display, enum stored_request request);
/* The user has just made the display's present request. */
void last_request_note(struct display *display);
/* The outputs have just been taken over. */
void last_request_take_over(struct display *display);
/* A reload has changed `start`. */
void last_request_start_changed(struct display *display);
/* Whether the display's present request is provisional, until the stored one can be read. */
bool last_request_is_waiting(const struct display *display);
/* Ends the wait when it is over. Returns when to call again, or NEVER. */
uint64_t last_request_update(struct display *display);
