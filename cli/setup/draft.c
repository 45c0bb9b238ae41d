#include "cli/setup/draft.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "config/entry.h"

#include <strings.h>

struct section draft_of_settings(struct settings *settings)
{
    return (struct section){.keys = settings_keys, .object = settings, .lines = &settings->lines};
}

struct section draft_of_panel(struct panel *panel)
{
    return (struct section){.keys = panel_keys, .object = panel, .lines = &panel->lines};
}

bool draft_has(const struct section *draft, const char *key)
{
    return draft->lines->of[key_index(draft->keys, key)] > 0;
}

struct answer draft_get(const struct section *draft, const char *key)
{
    struct answer value = {0};

    if (draft_has(draft, key))
        TEXT_SET(value.text, "%s",
                 key_format(&draft->keys[key_index(draft->keys, key)], draft->object).text);
    return value;
}

void draft_drop(const struct section *draft, const char *key)
{
    const size_t index = key_index(draft->keys, key);

    memset((char *)draft->object + draft->keys[index].offset, 0, draft->keys[index].size);
    draft->lines->of[index] = 0;
}

void draft_drop_all(const struct section *draft, const char *const *keys, size_t count)
{
    for (size_t i = 0; i < count; i++)
        draft_drop(draft, keys[i]);
}

struct draft_reader {
    struct reader reader;
    const struct section *draft;
};

static void on_section(struct reader *reader, char *header UNUSED)
{
    report_error(reader->report, 0, "give only the value");
}

static void on_entry(struct reader *reader, char *key, char *value)
{
    entry_set(reader, CONTAINER_OF(reader, struct draft_reader, reader)->draft, key, value);
    if (reader->comment.mark && reader->report->errors + reader->report->warnings == 0)
        report_error(reader->report, 0,
                     "an answer takes no comment; leave out the '%c', or put a name that holds it "
                     "in quotes",
                     reader->comment.mark);
}

bool draft_set(const struct section *draft, const char *key, const char *value,
               struct report *report)
{
    CLEANUP(report_deinit) struct report unwanted = {0};
    struct draft_reader self = {
        .reader = {.section = on_section,
                   .entry = on_entry,
                   .report = report ?: &unwanted,
                   .file = ANSWERS},
        .draft = draft,
    };
    char line[sizeof(struct answer) + 64];

    TEXT_SET(line, "%s = %s", key, value);
    draft_drop(draft, key);
    reader_read_data(&self.reader, line, strlen(line));
    if (self.reader.report->errors + self.reader.report->warnings > 0)
        draft_drop(draft, key);
    return draft_has(draft, key);
}

void draft_set_limit(struct settings *settings, enum limit limit, int64_t value)
{
    settings->bounds.of[limit] = value;
    settings->lines.of[key_index(settings_keys, limit_name(limit))] = 1;
}

void draft_print(const struct section *draft, FILE *stream)
{
    for (size_t i = 0; draft->keys[i].name; i++) {
        if (!draft->lines->of[i])
            continue;
        fprintf(stream, "%s = ", draft->keys[i].name);
        key_print(&draft->keys[i], draft->object, stream);
        fputc('\n', stream);
    }
}

/* As in ask_yes(), the start of either word will do. */
static void complete_yes_or_no(struct answer *answer)
{
    for (const char *const *word = WORDS("yes", "no"); *word; word++)
        if (text_after(*word, answer->text))
            TEXT_SET(answer->text, "%s", *word);
}

struct answer draft_ask(const struct section *draft, const char *key, const char *question,
                        const char *fallback, const char *no_value)
{
    const struct answer earlier = draft_get(draft, key);

    for (;;) {
        CLEANUP(report_deinit) struct report report = {0};
        struct answer answer = ask(question, *earlier.text ? earlier.text : fallback);

        if (draft->keys[key_index(draft->keys, key)].type == &type_switch)
            complete_yes_or_no(&answer);

        if (no_value && strcasecmp(answer.text, no_value) == 0) {
            draft_drop(draft, key);
            return answer;
        }
        if (draft_set(draft, key, answer.text, &report))
            return answer;
        say_report(&report);
        ask_refuse("Please answer again%s%s%s.", no_value ? ", or write '" : "", no_value ?: "",
                   no_value ? "'" : "");
    }
}
