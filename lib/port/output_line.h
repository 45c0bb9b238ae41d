/*
 * Safety rule 9 for one output line: a write counts only once the pin has been read back.
 *
 * A line that is already an output is given only its value. Setting its direction again would be
 * dangerous: after a brown-out, a PCA953x's driver restores the direction of every pin with it, and
 * so turns on all that were on, together. A direction is written only when the value did not take.
 */
#pragma once

#include "port/port.h"
#include "port/reread.h"

/* A line that has never been read is taken to be one that cannot be, and its writes are trusted. */
struct output_line {
    struct gpio *gpio;
    bool may_read; /* false if the config says that its reads are wrong */
    bool has_been_read;
    bool is_output;
    bool off_failed;    /* the last write of its direction was to turn it off, and failed */
    bool has_been_on;   /* it was found or turned on */
    uint32_t off_tries; /* at turning it off again, while it reads on */
    bool is_asked;      /* a request has come, so the next of those tries may write "on" first */
    int level;          /* as last read: 0, 1, or negative if that is not known */
};

/* Reads any line, as reread() does. */
int line_read(struct gpio *gpio, int expected);

void output_line_init(struct output_line *line, struct gpio *gpio, bool may_read);
/* Returns 0, 1 or a negative errno. */
int output_line_read(struct output_line *line, int expected);
/* `in_doubt` says that the last write failed, so that the driver's idea of the pin may be wrong. */
int output_line_write(struct output_line *line, bool on, bool in_doubt);
/* Writes the direction too. Only for when no line of the display is on. */
int output_line_drive_off(struct output_line *line);
/* Drives a display's lines at the levels that they have. A failure leaves `level` negative. */
void output_lines_adopt(struct output_line *lines, size_t count);
