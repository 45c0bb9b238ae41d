/* Keys as table rows: how each is parsed into its field, and how it is written out again. */
#pragma once

#include "base/report.h"
#include "config/quantity.h"

#define KEYS_MAX 72

struct key;

struct key_type {
    /*
     * `text` is trimmed and not empty, and may be modified. `field` is zeroed. Returns 0, or else
     * PARSE_DOUBTFUL or a negative errno, with the reason in `why`.
     */
    int (*parse)(const struct key *key, char *text, void *field, struct phrase *why);
    void (*print)(const struct key *key, const void *field, FILE *stream);
    const char *joiner; /* what comes between the parts of a value that can go on, or NULL */
};

/* Types whose field is an int64_t, unless noted. */
extern const struct key_type type_quantity, type_byte;
extern const struct key_type type_range;  /* struct range */
extern const struct key_type type_choice; /* an index into `choices` */
extern const struct key_type type_switch; /* on or off, yes or no */
/* A choice whose first two are off and on, which may be written as for a switch. */
extern const struct key_type type_switch_or_choice;
extern const struct key_type type_text;  /* char[] */
extern const struct key_type type_label; /* char[], which may hold double quotes */
extern const struct key_type type_word;  /* char[], in lower case */

enum key_flag {
    KEY_REQUIRED = 1 << 0,
    KEY_WIRING = 1 << 1,       /* changing it takes a power-down, and --safe-off may need it */
    KEY_CARD = 1 << 2,         /* a profile's [inverter] section may give it */
    KEY_LIMIT = 1 << 3,        /* its valid range is the built-in safety limits */
    KEY_INTERNAL = 1 << 4,     /* only in files that the daemon writes */
    KEY_SAFE_OFF = 1 << 5,     /* it is not wiring, but --safe-off needs it */
    KEY_NEEDS_SWITCH = 1 << 6, /* with wiring that only dims, it must keep its default */
    KEY_ALIAS = 1 << 7,        /* another name for the row before it, whose field it shares */
};

struct key {
    const char *name;
    const struct key_type *type;
    size_t offset;
    size_t size;
    struct quantity_rule rule;
    const char *const *choices; /* ends with NULL */
    /* Optional: for each choice, a clearer word for it or NULL. Only the choice is ever printed. */
    const char *const *clearer_choices;
    const char *fallback; /* the default, as a user would write it */
    const char *hint;     /* what to write, if a required key is missing */
    uint32_t flags;
    uint32_t traits; /* if not 0, it applies only to an inverter with one of these */
};

#define KEY_FIELD(type, member)                                                                    \
    .offset = offsetof(type, member), .size = sizeof(((type *)NULL)->member)

/* The line on which each key of a table was given, or 0. */
struct key_lines {
    uint32_t of[KEYS_MAX];
};

/* A section being read: a table that ends with an empty row, and the object that it fills. */
struct section {
    const struct key *keys;
    void *object;
    struct key_lines *lines;
    uint32_t only_flags; /* if not 0, keys without one of these are unknown here */
    bool internal;
    const char *manual; /* the page that lists the keys */
};

/* NULL if the section has no such key. */
const struct key *section_key(const struct section *section, const char *name);
/* Reports an unknown key (-ENOENT), a repeated one (-EEXIST) or a bad value (-EINVAL). */
int section_set(const struct section *section, const char *name, char *value, uint32_t line,
                struct report *report);

/* The name must be in the table. */
size_t key_index(const struct key *keys, const char *name);
void key_set_fallback(const struct key *key, void *object);
void key_print(const struct key *key, const void *object, FILE *stream);
struct key_text {
    char text[1024];
};
/* What key_print() prints. */
struct key_text key_format(const struct key *key, const void *object);
/* A clearer word for what key_print() prints, or NULL. */
const char *key_clearer_value(const struct key *key, const void *object);
/* Prints text in quotes if it would not read back the same without. */
void key_print_text(const char *text, FILE *stream);
