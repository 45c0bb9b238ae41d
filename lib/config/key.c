#include "config/key.h"

#include "base/text.h"
#include "config/synonym.h"

#include <assert.h>
#include <string.h>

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
