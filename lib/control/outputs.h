/* A display's VDD, video and lamp lines: writes them, reads them back, and times T2 and T3. */
#pragma once

#include "control/monitor.h"

/* Drives each line at the level that it already has, and puts that in `found`. */
void outputs_adopt(struct monitor *monitor, enum drive found[OUTPUT_COUNT]);
/* Makes the write, and reads it back. A line that the board lacks counts as written. */
int outputs_write(struct monitor *monitor, struct step step);

/*
 * Compares the lines with what was written to them. If one has moved, the display powers down, and
 * this returns LINE_MOVED. Any other negative errno is a line that could not be read.
 */
int outputs_check(struct monitor *monitor);
/* The same, before turning something on: a line counts as on only if two reads agree. */
int outputs_confirm(struct monitor *monitor);
/* The same, but it reads the others only if this line has moved. */
int outputs_check_one(struct monitor *monitor, enum output output);
/* After a request, a line that will not go off is written on and then off at its next try. */
void outputs_ask(struct monitor *monitor);
/* For a display that is off: makes the lines outputs again, which shows that writes get through. */
int outputs_drive_off(struct monitor *monitor);
/* Whether a poll has anything to read, with the display powered or not. */
bool outputs_want_polls(const struct monitor *monitor, bool powered);

/*
 * Returns whether a line has moved or failed since the last call. Its chip may have reset, so the
 * caller passes that on to the other displays, through outputs_doubt().
 */
bool outputs_take_trouble(struct monitor *monitor);
void outputs_doubt(struct monitor *monitor);
