#include "cli/setup/config_file.h"

#include "base/cleanup.h"
#include "base/decode.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/cli.h"
#include "cli/setup/ask.h"

#include <limits.h>
#include <sys/stat.h>

int config_file_read(struct config_file *file, const char *path, const char *panel_dir)
{
    CLEANUP(report_deinit) struct report ignored = {0};

    config_file_deinit(file);
    file->path = realpath(path, NULL) ?: strdup(path);

    int r = file->path ? file_read(file->path, &file->data, &file->size) : -ENOMEM;
    if (r >= 0 || r == -ENOENT)
        r = decode_text(file->data ?: "", file->size, &file->text);
    if (r < 0)
        return cli_fail(EXIT_FAILURE, "cannot read %s: %s", path,
                        r == -EILSEQ ? "it is not a text file" : file_error(r));
    file->is_valid =
        config_parse(&file->config, path, file->text, strlen(file->text), panel_dir, &ignored) >= 0;
    return EXIT_SUCCESS;
}

void config_file_deinit(struct config_file *file)
{
    free(file->path);
    free(file->data);
    free(file->text);
    config_deinit(&file->config);
    *file = (struct config_file){0};
}

static const char *next_line(const char *line)
{
    const char *end = strchrnul(line, '\n');

    return end + (*end == '\n');
}

/* The comments and empty lines after a section's last setting belong to what follows. */
static const char *section_end(const char *header)
{
    const char *end = next_line(header);

    for (const char *line = end; *line; line = next_line(line)) {
        const char first = line[strspn(line, " \t")];

        if (first == '[')
            break;
        if (!strchr("#;\n", first))
            end = next_line(line);
    }
    return end;
}

char *config_file_with(const struct config_file *file, const char *name, const char *section)
{
    const struct display_config *old = config_find(&file->config, name);
    const char *start = file->text;
    char *text;

    for (uint32_t line = 1; *start && (!old || line < old->line); line++)
        start = next_line(start);

    const bool line_is_open = start > file->text && start[-1] != '\n';
    if (asprintf(&text, "%.*s%s%s%s%s", (int)(start - file->text), file->text,
                 line_is_open ? "\n" : "", !old && *file->text ? "\n" : "", section,
                 old ? section_end(start) : "") < 0)
        exit(cli_fail(EXIT_FAILURE, "out of memory"));
    return text;
}

int config_file_replace(const struct config_file *file, const char *text)
{
    struct stat status = {.st_mode = 0644};
    char backup[PATH_MAX];
    int r = 0;

    TEXT_SET(backup, "%s.old", file->path);
    for (int number = 2; lstat(backup, &(struct stat){0}) == 0; number++)
        TEXT_SET(backup, "%s.old.%d", file->path, number);
    /* Both new files get the permissions of the old one. */
    stat(file->path, &status);
    umask(~status.st_mode & 0777);

    if (file->data)
        r = file_replace(backup, file->data, file->size, true);
    if (r < 0)
        return cli_fail(EXIT_FAILURE, "cannot write %s: %s; the config has not been changed",
                        backup, strerror(-r));
    r = file_replace(file->path, text, strlen(text), true);
    if (r < 0)
        return cli_fail(EXIT_FAILURE, "cannot write %s: %s", file->path, strerror(-r));
    say("Wrote %s.%s%s%s", file->path, file->data ? " The old file is kept as " : "",
        file->data ? backup : "", file->data ? "." : "");
    return EXIT_SUCCESS;
}
