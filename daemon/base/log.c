#include "daemon/base/log.h"

#include "base/text.h"
#include "daemon/base/loop.h"

#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#define SD_JOURNAL_SUPPRESS_LOCATION
#include <systemd/sd-journal.h>

#define MESSAGE_SIZE 1024
#define BURST 5

static bool stderr_is_journal(void)
{
    const char *stream = getenv("JOURNAL_STREAM");
    struct stat status;
    char ours[48];

    return stream && fstat(STDERR_FILENO, &status) == 0 &&
           TEXT_SET(ours, "%ju:%ju", (uintmax_t)status.st_dev, (uintmax_t)status.st_ino) &&
           text_equal(ours, stream);
}

static bool send_to_journal(int priority, struct log_subject subject, const char *message)
{
    const char level[] = {(char)('0' + priority), '\0'};
    const char *const pairs[][2] = {
        {"MESSAGE", message},
        {"PRIORITY", level},
        {"MESSAGE_ID", subject.id},
        {"INVERTERD_DISPLAY", subject.display},
        {"INVERTERD_FAULT", subject.fault},
        {"SYSLOG_IDENTIFIER", "inverterd"},
    };
    char text[2 * MESSAGE_SIZE] = "";
    struct iovec fields[ARRAY_SIZE(pairs)];
    int count = 0;

    for (size_t i = 0; i < ARRAY_SIZE(pairs); i++) {
        char *start = text + strlen(text);

        if (pairs[i][1] && TEXT_ADD(text, "%s=%s", pairs[i][0], pairs[i][1]))
            fields[count++] = (struct iovec){start, strlen(start)};
    }
    return sd_journal_sendv(fields, count) >= 0;
}

PRINTF(4, 0)
static void emit(int priority, struct log_subject subject, uint32_t suppressed, const char *format,
                 va_list arguments)
{
    char text[MESSAGE_SIZE] = "", escaped[MESSAGE_SIZE];

    if (subject.display)
        TEXT_SET(text, "%s: ", subject.display);
    vsnprintf(text + strlen(text), sizeof(text) - strlen(text), format, arguments);
    if (suppressed > 0)
        TEXT_ADD(text, " (%u like this were not logged)", suppressed);
    text_escape(escaped, sizeof(escaped), text);

    if (!stderr_is_journal() || !send_to_journal(priority, subject, escaped))
        fprintf(stderr, "inverterd: %s\n", escaped);
}

void log_about(int priority, struct log_subject subject, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    emit(priority, subject, 0, format, arguments);
    va_end(arguments);
}

void log_limited(struct log_limit *limit, int priority, struct log_subject subject,
                 const char *format, ...)
{
    const uint64_t now_us = loop_now();
    va_list arguments;

    if (limit->busy_until_us > now_us + (BURST - 1) * MINUTE) {
        limit->suppressed++;
        return;
    }
    limit->busy_until_us = MAX(limit->busy_until_us, now_us) + MINUTE;
    va_start(arguments, format);
    emit(priority, subject, limit->suppressed, format, arguments);
    va_end(arguments);
    limit->suppressed = 0;
}

void log_report(const struct report *report)
{
    for (const char *line = report_text(report); *line;) {
        const size_t length = strcspn(line, "\n");

        log_line(report->errors ? LOG_ERR : LOG_WARNING, "%.*s", (int)length, line);
        line += length + (line[length] == '\n');
    }
}
