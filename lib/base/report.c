#include "base/report.h"

#include "base/text.h"

#include <stdarg.h>
#include <stdlib.h>

/* A file of garbage has a mistake on every line; nobody reads past this many. */
#define MESSAGES_MAX 200

void report_deinit(struct report *report)
{
    free(report->text);
    *report = (struct report){0};
}

static void add_line(struct report *report, const char *line)
{
    char *text;

    if (asprintf(&text, "%s%s%s", report_text(report), report->text ? "\n" : "", line) < 0)
        return;
    free(report->text);
    report->text = text;
}

PRINTF(3, 0)
static void add(struct report *report, const char *kind, const char *format, va_list arguments)
{
    const size_t count = report->errors + report->warnings;
    char message[768], line[1152], escaped[2048];

    if (count == MESSAGES_MAX + 1)
        add_line(report, "and more; mend these first");
    if (count > MESSAGES_MAX)
        return;
    vsnprintf(message, sizeof(message), format, arguments);
    TEXT_SET(line, "%s%s%s%s", report->context, *report->context ? ": " : "", kind, message);
    add_line(report, text_escape(escaped, sizeof(escaped), line));
}

int report_error(struct report *report, int result, const char *format, ...)
{
    va_list arguments;

    if (!report)
        return result;
    report->errors++;
    va_start(arguments, format);
    add(report, "", format, arguments);
    va_end(arguments);
    return result;
}

void report_warning(struct report *report, const char *format, ...)
{
    va_list arguments;

    if (!report)
        return;
    report->warnings++;
    va_start(arguments, format);
    add(report, "warning: ", format, arguments);
    va_end(arguments);
}

void report_at(struct report *report, const char *file, uint32_t line)
{
    if (!report)
        return;
    TEXT_SET(report->context, "%s", file ? file : "");
    if (*report->context && line > 0)
        TEXT_ADD(report->context, ":%u", line);
}

const char *report_text(const struct report *report)
{
    return report->text ? report->text : "";
}

void report_print(const struct report *report, FILE *stream)
{
    if (report->text)
        fprintf(stream, "%s\n", report->text);
}
