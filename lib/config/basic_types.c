/* The types of key that key.h declares: numbers, choices and text. */
#include "base/text.h"
#include "config/key.h"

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

const char *key_clearer_value(const struct key *key, const void *object)
{
    if (key->type != &type_choice)
        return NULL;
    return clearer_choice(key, *(const int64_t *)((const char *)object + key->offset));
}
