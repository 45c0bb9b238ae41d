#include "config/display_config.h"

#include "base/text.h"

enum origin display_config_origin(const struct display_config *display, const char *key)
{
    return display->origin[key_index(settings_keys, key)];
}

struct report *display_config_at(const struct display_config *display, const char *key,
                                 struct report *report)
{
    if (display_config_origin(display, key) == ORIGIN_PROFILE)
        report_at(report, display->panel.path, settings_line(&display->panel.card, key));
    else
        report_at(report, display->file, settings_line(&display->settings, key) ?: display->line);
    return report;
}

const char *limit_source_for_people(const char *name)
{
    return text_equal(name, limit_source_name(SOURCE_ENVELOPE)) ? "built-in limit" : name;
}

struct phrase limit_format(enum limit limit, int64_t value)
{
    const bool is_current = limit == LIMIT_MIN_CURRENT || limit == LIMIT_MAX_CURRENT;

    return quantity_format(value, is_current ? DIMENSION_CURRENT : DIMENSION_FRACTION);
}

struct phrase limit_describe(const struct limits *limits, enum limit limit)
{
    struct phrase phrase;

    TEXT_SET(phrase.text, "%s %s (%s)", limit_name(limit),
             limit_format(limit, limits->value[limit]).text,
             limit_source_for_people(limit_source_name(limits->source[limit])));
    return phrase;
}
