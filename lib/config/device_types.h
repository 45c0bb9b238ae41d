/* Key types that name devices and describe cards. Each stores one spelling for one device. */
#pragma once

#include "config/key.h"

extern const struct key_type type_line;         /* struct line_spec */
extern const struct key_type type_line_or_none; /* the same, or zeros for "none" */
extern const struct key_type type_i2c_bus;      /* char[]: a path, or an adapter's name */
extern const struct key_type type_i2c_address;  /* int64_t */
extern const struct key_type type_pwm_chip;     /* char[]: a path, perhaps with wildcards */
extern const struct key_type type_inverter;     /* const struct inverter_kind * */
extern const struct key_type type_edid_id;      /* char[]: "LEN 4020" */

/* Writes "1", "i2c-1" or "/dev/i2c-1" as the last of these. Returns false for anything else. */
bool i2c_bus_path(const char *text, char *path, size_t size);

bool key_is_line(const struct key *key);
/* In a line's value, the last word that starts with "active", or NULL. The first never counts. */
const char *line_polarity_word(const char *text);
/* Cuts off a closing "active-low" or "active-high", and returns 1; or 0 if there is no such word.
 */
int line_take_polarity(char *text, bool *active_low, struct phrase *why);
