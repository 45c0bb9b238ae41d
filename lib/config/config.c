#include "config/config.h"

#include "base/dbus.h"
#include "config/comment.h"
#include "config/entry.h"
#include "config/reader.h"
#include "config/resolve.h"

#include <stdlib.h>
#include <string.h>

struct config_reader {
    struct reader reader;
    struct config *config;
    struct display_config *display; /* NULL while skipping a section that cannot be kept */
    bool in_section;
    bool internal;
};

void config_deinit(struct config *config)
{
    for (size_t i = 0; i < config->count; i++)
        free(config->displays[i]);
    *config = (struct config){0};
}

const struct display_config *config_find(const struct config *config, const char *name)
{
    for (size_t i = 0; i < config->count; i++)
        if (text_equal(config->displays[i]->name, name))
            return config->displays[i];
    return NULL;
}

void config_check_new_name(const struct config *config, const char *name, struct report *report)
{
    /* The name goes into a D-Bus path and a file name. */
    if (!*name || strlen(name) >= DISPLAY_NAME_SIZE ||
        name[strspn(name, "abcdefghijklmnopqrstuvwxyz0123456789_-")])
        report_error(report, 0,
                     "'%s' is not a display name; use up to %d letters, digits, _ and -, as in "
                     "[display lcd]",
                     name, DISPLAY_NAME_SIZE - 1);
    else if (text_equal(name, "auto"))
        report_error(report, 0, "'auto' always means the first display; choose another name");

    for (size_t i = 0; i < config->count; i++)
        if (text_equal(display_path(config->displays[i]->name).text, display_path(name).text))
            report_error(report, 0, "[display %s] is repeated (first on line %u); rename one", name,
                         config->displays[i]->line);
}

static struct section section_of(const struct config_reader *self)
{
    return (struct section){
        .keys = settings_keys,
        .object = &self->display->settings,
        .lines = &self->display->settings.lines,
        .internal = self->internal,
        .manual = "inverterd.conf(5)",
    };
}

static void on_section(struct reader *reader, char *header)
{
    struct config_reader *self = CONTAINER_OF(reader, struct config_reader, reader);
    struct config *config = self->config;
    char *rest = header;
    const char *kind = strsep(&rest, " \t");
    const char *name = rest ? reader_unquote(rest) : "";
    struct nearest nearest = {.word = kind};

    nearest_offer(&nearest, "display");
    self->in_section = true;
    self->display = NULL;
    if (text_equal(kind, "display"))
        config_check_new_name(config, name, reader->report);
    else if (nearest.best)
        report_error(reader->report, 0, "unknown section [%s]; did you mean [display %s]?", kind,
                     *name ? name : "NAME");
    else
        report_error(reader->report, 0, "unknown section [%s]; a config has only [display NAME]",
                     kind);
    if (config->count == DISPLAYS_MAX) {
        report_error(reader->report, 0, "too many displays; keep %d at most", DISPLAYS_MAX);
        return;
    }

    /* Read on even under a bad header, to find the mistakes below it too. */
    self->display = calloc(1, sizeof(*self->display));
    if (!self->display) {
        report_error(reader->report, 0, "out of memory");
        return;
    }
    config->displays[config->count++] = self->display;
    TEXT_SET(self->display->name, "%s", name);
    TEXT_SET(self->display->file, "%s", reader->file);
    self->display->line = reader->line;

    const struct section section = section_of(self);
    comment_check(reader, &section, NULL, NULL);
}

static void on_entry(struct reader *reader, char *name, char *value)
{
    const struct config_reader *self = CONTAINER_OF(reader, struct config_reader, reader);
    struct display_config *display = self->display;

    if (!self->in_section)
        report_error(reader->report, 0, "%s is outside any section; put [display lcd] above it",
                     name);
    if (!display)
        return;

    const struct section section = section_of(self);
    if (entry_set(reader, &section, name, value) == -EINVAL)
        display->has_mistakes = true;
}

static void report_clash(const struct display_config *display, const char *key,
                         const struct display_config *first, const char *first_key,
                         const char *what, struct report *report)
{
    report_error(display_config_at(display, key, report), 0,
                 "%s claims the same %s as %s of [display %s] on line %u; change one", key, what,
                 first_key, first->name, settings_line(&first->settings, first_key));
}

static void check_edid_bus(const struct display_config *writer, const struct display_config *reader,
                           struct report *report)
{
    const struct wiring *wiring = &writer->settings.wiring;

    if (wiring->i2c_address == EDID_ADDRESS && wiring->i2c_bus[0] &&
        text_equal(wiring->i2c_bus, reader->settings.edid))
        report_error(display_config_at(writer, "i2c_address", report), 0,
                     "0x%02x on this bus is the EDID of [display %s], and a write would damage it; "
                     "correct i2c_bus, i2c_address or edid",
                     EDID_ADDRESS, reader->name);
}

/* Whether `value` is NAME, NAME:ATTRIBUTE, or a path in that backlight's directory. */
static bool names_backlight(const char *value, const char *name)
{
    static const char class[] = "/sys/class/backlight/";
    const size_t length = strlen(name);

    if (strncmp(value, class, strlen(class)) == 0)
        value += strlen(class);
    return length > 0 && strncmp(value, name, length) == 0 &&
           (!value[length] || value[length] == '/' || text_equal(value + length, ":brightness"));
}

static void check_own_backlight(const struct display_config *user,
                                const struct display_config *owner, struct report *report)
{
    const char *const uses[][2] = {{"follow_backlight", user->settings.follow_backlight},
                                   {"output", user->settings.wiring.output}};

    for (size_t i = 0; i < ARRAY_SIZE(uses); i++)
        if (names_backlight(uses[i][1], owner->settings.backlight_name))
            report_error(display_config_at(user, uses[i][0], report), 0,
                         "%s names the device that inverterd makes for backlight_name of [display "
                         "%s]; name one that a kernel driver makes, or change backlight_name",
                         uses[i][0], owner->name);
}

/* This compares spellings. Two names for one device are found only when the daemon opens it. */
static void check_claims(const struct display_config *first, const struct display_config *display,
                         struct report *report)
{
    const struct wiring *a = &first->settings.wiring, *b = &display->settings.wiring;

    for (enum line j = 0; j < LINE_COUNT; j++)
        for (enum line i = 0; i < (first == display ? j : LINE_COUNT); i++)
            if (line_is_same(&a->lines[i], &b->lines[j]))
                report_clash(display, line_key(j), first, line_key(i), "line", report);
    check_edid_bus(display, first, report);
    check_own_backlight(display, first, report);
    if (first == display)
        return;
    check_edid_bus(first, display, report);
    check_own_backlight(first, display, report);
    if (first->settings.backlight_name[0] &&
        text_equal(first->settings.backlight_name, display->settings.backlight_name))
        report_clash(display, "backlight_name", first, "backlight_name", "name", report);
    if (a->i2c_address && a->i2c_address == b->i2c_address && text_equal(a->i2c_bus, b->i2c_bus))
        report_clash(display, "i2c_address", first, "i2c_address", "address on one bus", report);
    if (a->pwm_chip[0] && a->pwm_channel == b->pwm_channel && text_equal(a->pwm_chip, b->pwm_chip))
        report_clash(display, "pwm_chip", first, "pwm_chip", "channel", report);
    if (a->output[0] && text_equal(a->output, b->output))
        report_clash(display, "output", first, "output", "file", report);
}

/* With no data it reads the file. */
static int load(struct config_reader *self, const char *data, size_t size, const char *panel_dir)
{
    struct report *report = self->reader.report;
    struct config *config = self->config;
    const size_t errors_before = report->errors;

    *config = (struct config){0};
    self->reader.section = on_section;
    self->reader.entry = on_entry;
    const int r =
        data ? reader_read_data(&self->reader, data, size) : reader_read_file(&self->reader);

    for (size_t j = 0; j < config->count && !self->internal; j++) {
        display_config_resolve(config->displays[j], panel_dir, report);
        for (size_t i = 0; i <= j; i++)
            check_claims(config->displays[i], config->displays[j], report);
    }
    report_at(report, NULL, 0);
    return r < 0 ? r : report->errors > errors_before ? -EINVAL : 0;
}

int config_parse(struct config *config, const char *path, const char *data, size_t size,
                 const char *panel_dir, struct report *report)
{
    struct config_reader self = {.reader = {.report = report, .file = path}, .config = config};

    return load(&self, data, size, panel_dir);
}

int config_load(struct config *config, const char *path, const char *panel_dir,
                struct report *report)
{
    return config_parse(config, path, NULL, 0, panel_dir, report);
}

int config_load_settings(struct config *config, const char *path, struct report *report)
{
    struct config_reader self = {
        .reader = {.report = report, .file = path}, .config = config, .internal = true};

    return load(&self, NULL, 0, NULL);
}
