#include "config/key.h"

#include "base/text.h"
#include "config/synonym.h"

#include <assert.h>
#include <string.h>
#include <strings.h>

#define STRAY_QUOTE "it has a stray quote; put one at each end, or none"

static int parse_quantity(const struct key *key, char *text, void *field, struct phrase *why)
{
    return quantity_parse(text, key->rule, field, why);
}

static void print_quantity(const struct key *key, const void *field, FILE *stream)
{
    fputs(quantity_format(*(const int64_t *)field, key->rule.dimension).text, stream);
}

static int parse_range(const struct key *key, char *text, void *field, struct phrase *why)
{
    return quantity_parse_range(text, key->rule, field, why);
}

static void print_range(const struct key *key, const void *field, FILE *stream)
{
    fputs(quantity_format_range(*(const struct range *)field, key->rule.dimension).text, stream);
}

static int parse_byte(const struct key *key UNUSED, char *text, void *field, struct phrase *why)
{
    return quantity_parse_byte(text, field, why);
}

static void print_byte(const struct key *key UNUSED, const void *field, FILE *stream)
{
    fprintf(stream, "0x%02x", (unsigned int)*(const int64_t *)field);
}

static const char *clearer_choice(const struct key *key, int64_t index)
{
    return key->clearer_choices ? key->clearer_choices[index] : NULL;
}

static int parse_choice(const struct key *key, char *text, void *field, struct phrase *why)
{
    phrase_fail(why, "it is not a choice; use one of");
    for (int64_t i = 0; key->choices[i]; i++) {
        const char *preferred = clearer_choice(key, i) ?: key->choices[i];

        if (strcasecmp(text, key->choices[i]) == 0 || strcasecmp(text, preferred) == 0) {
            *(int64_t *)field = i;
            return 0;
        }
        TEXT_ADD(why->text, "%s %s", i ? "," : "", preferred);
    }
    return -EINVAL;
}

static void print_choice(const struct key *key, const void *field, FILE *stream)
{
    fputs(key->choices[*(const int64_t *)field], stream);
}

static int parse_switch(const struct key *key UNUSED, char *text, void *field, struct phrase *why)
{
    static const char *const words[] = {"off", "on", "no", "yes", "false", "true", "0", "1"};

    for (size_t i = 0; i < ARRAY_SIZE(words); i++) {
        if (strcasecmp(text, words[i]) == 0) {
            *(int64_t *)field = (int64_t)i % 2;
            return 0;
        }
    }
    return phrase_fail(why, "it is not a choice; use on or off");
}

static void print_switch(const struct key *key UNUSED, const void *field, FILE *stream)
{
    fputs(*(const int64_t *)field ? "on" : "off", stream);
}

static int parse_switch_or_choice(const struct key *key, char *text, void *field,
                                  struct phrase *why)
{
    return parse_switch(key, text, field, why) == 0 ? 0 : parse_choice(key, text, field, why);
}

static int parse_label(const struct key *key, char *text, void *field, struct phrase *why)
{
    if (strrchr(text, '"') == text)
        return phrase_fail(why, STRAY_QUOTE);
    if (!text_format(field, key->size, "%s", text))
        return phrase_fail(why, "it is too long; keep it under %zu bytes", key->size);
    return 0;
}

static int parse_text(const struct key *key, char *text, void *field, struct phrase *why)
{
    return strchr(text, '"') ? phrase_fail(why, STRAY_QUOTE) : parse_label(key, text, field, why);
}

static int parse_word(const struct key *key, char *text, void *field, struct phrase *why)
{
    text_lower(text);
    return parse_text(key, text, field, why);
}

void key_print_text(const char *text, FILE *stream)
{
    if (!strpbrk(text, "#;'\"")) {
        fputs(text, stream);
    } else if (strchr(text, '"') && !strchr(text, '\'')) {
        fprintf(stream, "'%s'", text);
    } else {
        fputc('"', stream);
        for (; *text; text++)
            fprintf(stream, *text == '"' ? "\"%c" : "%c", *text);
        fputc('"', stream);
    }
}

static void print_text(const struct key *key UNUSED, const void *field, FILE *stream)
{
    key_print_text(field, stream);
}

const struct key_type type_quantity = {parse_quantity, print_quantity};
const struct key_type type_range = {parse_range, print_range, " "};
const struct key_type type_byte = {parse_byte, print_byte};
const struct key_type type_choice = {parse_choice, print_choice};
const struct key_type type_switch = {parse_switch, print_switch};
const struct key_type type_switch_or_choice = {parse_switch_or_choice, print_choice};
const struct key_type type_text = {parse_text, print_text};
const struct key_type type_label = {parse_label, print_text};
const struct key_type type_word = {parse_word, print_text};

static int key_parse(const struct key *key, char *text, void *object, struct phrase *why)
{
    void *field = (char *)object + key->offset;

    memset(field, 0, key->size);
    const int r = *text ? key->type->parse(key, text, field, why)
                        : phrase_fail(why, "the value is missing; give one, or remove the line");
    /* Later checks must never see half of a value. */
    if (r < 0)
        memset(field, 0, key->size);
    return r;
}

static bool has_key(const struct section *section, const struct key *key)
{
    return (!(key->flags & KEY_INTERNAL) || section->internal) &&
           (!section->only_flags || (key->flags & section->only_flags));
}

const struct key *section_key(const struct section *section, const char *name)
{
    for (const struct key *key = section->keys; key->name; key++)
        if (has_key(section, key) && text_equal(key->name, name))
            return key;
    return NULL;
}

static int report_unknown(const struct section *section, const char *name, struct report *report)
{
    const char *synonym = synonym_key(name);
    struct nearest nearest = {.word = synonym && section_key(section, synonym) ? synonym : name};

    for (const struct key *key = section->keys; key->name; key++)
        if (has_key(section, key))
            nearest_offer(&nearest, key->name);
    if (nearest.best)
        return report_error(report, -ENOENT, "unknown key '%s'; did you mean '%s'?", name,
                            nearest.best);
    return report_error(report, -ENOENT, "unknown key '%s'; %s lists the keys", name,
                        section->manual);
}

/* The key's other name, if it has one and the section has given that too. */
static const struct key *given_twin(const struct section *section, const struct key *key)
{
    const struct key *twin = key->flags & KEY_ALIAS     ? key - 1
                             : key[1].flags & KEY_ALIAS ? key + 1
                                                        : NULL;

    return twin && section->lines->of[twin - section->keys] ? twin : NULL;
}

int section_set(const struct section *section, const char *name, char *value, uint32_t line,
                struct report *report)
{
    const struct key *key = section_key(section, name);
    struct phrase why;
    char written[80];

    if (!key)
        return report_unknown(section, name, report);
    uint32_t *first = &section->lines->of[key - section->keys];
    if (*first)
        return report_error(report, -EEXIST, "%s is repeated (first on line %u); remove one", name,
                            *first);
    *first = line;

    const struct key *twin = given_twin(section, key);
    const struct key_text earlier =
        twin ? key_format(twin, section->object) : (struct key_text){""};

    TEXT_SET(written, "%s", value);
    const int r = key_parse(key, value, section->object, &why);
    if (r >= 0 && twin && !text_equal(earlier.text, key_format(key, section->object).text))
        return report_error(report, -EINVAL,
                            "%s is the other name of %s, and the two differ; remove one", name,
                            twin->name);
    if (r == -ERANGE && (key->flags & KEY_LIMIT))
        phrase_fail(
            &why,
            "it is outside the built-in safety limits, which a config can only narrow; stay in %s",
            quantity_format_range(key->rule.valid, key->rule.dimension).text);
    if (r == PARSE_DOUBTFUL)
        report_warning(report, "%s = %s: %s", name, written, why.text);
    return r < 0 ? report_error(report, -EINVAL, "%s = %s: %s", name, written, why.text) : 0;
}

size_t key_index(const struct key *keys, const char *name)
{
    size_t i = 0;

    while (keys[i].name && !text_equal(keys[i].name, name))
        i++;
    assert(keys[i].name);
    return i;
}

void key_set_fallback(const struct key *key, void *object)
{
    struct phrase text, why;

    TEXT_SET(text.text, "%s", key->fallback);
    UNUSED const int r = key_parse(key, text.text, object, &why);
    assert(r >= 0);
}

void key_print(const struct key *key, const void *object, FILE *stream)
{
    key->type->print(key, (const char *)object + key->offset, stream);
}

struct key_text key_format(const struct key *key, const void *object)
{
    struct key_text value = {""};
    FILE *stream = fmemopen(value.text, sizeof(value.text) - 1, "w");

    if (stream) {
        key_print(key, object, stream);
        fclose(stream);
    }
    return value;
}

const char *key_clearer_value(const struct key *key, const void *object)
{
    if (key->type != &type_choice)
        return NULL;
    return clearer_choice(key, *(const int64_t *)((const char *)object + key->offset));
}
