/* One display: its settings and its panel, and what follows from the two. */
#pragma once

#include "config/panel.h"

#define DISPLAY_NAME_SIZE 33

enum origin { ORIGIN_UNSET, ORIGIN_DEFAULT, ORIGIN_PROFILE, ORIGIN_CONFIG };

struct display_config {
    char name[DISPLAY_NAME_SIZE];
    char file[2 * DEVICE_NAME_SIZE];
    uint32_t line; /* of its section header */
    struct settings settings;
    bool has_mistakes; /* a value was refused, so checks that depend on it are skipped */
    bool on_trial;     /* nothing is stored for it, and it is held off once its trial has ended */

    struct edid edid;
    bool has_edid;
    bool unidentified;   /* panel = auto, and no EDID yet: the lamp must stay dark */
    char conflicts[640]; /* between the EDID and the config, one a line */
    struct points nits;  /* by step, from the EDID's Dell table; or empty */

    struct panel panel;
    enum origin origin[KEYS_MAX];
    struct limits limits;
    struct timing timing;
    struct supervision supervision;
};

/* Where the value of a key came from. */
enum origin display_config_origin(const struct display_config *display, const char *key);

/* Points the report at where a key was given, or else at the section's header, and returns it. */
struct report *display_config_at(const struct display_config *display, const char *key,
                                 struct report *report);

/* For text that people read. JSON and D-Bus have the name itself, from limit_source_name(). */
const char *limit_source_for_people(const char *name);
/* "15 %" */
struct phrase limit_format(enum limit limit, int64_t value);
/* "min_duty 15 % (built-in limit)" */
struct phrase limit_describe(const struct limits *limits, enum limit limit);
