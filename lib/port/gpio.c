/* Finds a GPIO line from the way the config names it, and explains why it cannot be had. */
#include "port/gpio.h"

#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "port/libgpiod.h"

#include <string.h>
#include <sys/stat.h>

/* The kernel's limit, with the NUL. */
#define LABEL_SIZE 32

struct search {
    const struct line_spec *spec;
    struct lookup lookup; /* its path is the chip's */
    uint32_t offset;
    const char *chip; /* whose lines are being offered */
    bool chip_has_name;
};

/* `description` is as a list shows the chip. Both are set even after a failure. */
static int read_label(const char *chip, char label[LABEL_SIZE], char description[LOOKUP_LABEL_SIZE])
{
    label[0] = '\0';
    const int r = gpio_chip_label(chip, label, LABEL_SIZE);

    text_format(description, LOOKUP_LABEL_SIZE, "%s (%s)", basename(chip),
                r < 0 ? strerror(-r) : label);
    return r;
}

static int offer_chip(struct search *search)
{
    char label[LABEL_SIZE], description[LOOKUP_LABEL_SIZE];
    const int r = read_label(search->chip, label, description);
    const enum likeness by_label = lookup_compare(search->spec->chip, label, false);
    const enum likeness by_node = lookup_compare(search->spec->chip, basename(search->chip), false);

    lookup_offer(&search->lookup, MAX(by_label, by_node), search->chip, description);
    return r;
}

static void offer_line(void *context, uint32_t offset, const char *name)
{
    struct search *search = context;
    const enum likeness likeness = lookup_compare(search->spec->name, name, false);
    char description[LOOKUP_LABEL_SIZE];

    /* An exact name means the first such line of a chip, as it does to libgpiod. */
    if (likeness == LIKE_EXACT && search->chip_has_name)
        return;
    search->chip_has_name |= likeness == LIKE_EXACT;
    TEXT_SET(description, "%s", name);
    if (likeness != UNLIKE)
        TEXT_ADD(description, " at %s:%u", basename(search->chip), offset);
    if (lookup_offer(&search->lookup, likeness, search->chip, description))
        search->offset = offset;
}

/* Returns the error of a chip that is there but cannot be read, or 0. */
static int offer_all(struct search *search)
{
    CLEANUP(globfree) glob_t chips = {0};
    int unread = 0;

    sysfs_glob("/dev/gpiochip*", &chips);
    for (size_t i = 0; i < chips.gl_pathc; i++) {
        struct stat status;

        search->chip = chips.gl_pathv[i];
        search->chip_has_name = false;
        /* Raspberry Pi OS links an old number to the same chip. */
        if (lstat(search->chip, &status) < 0 || S_ISLNK(status.st_mode))
            continue;

        const int r = search->spec->name[0]
                          ? gpio_chip_visit_lines(search->chip, offer_line, search)
                          : offer_chip(search);
        if (r < 0 && r != -ENOENT && r != -ENODEV && r != -ENOTTY)
            unread = r;
    }
    return unread;
}

static int locate(const struct line_spec *spec, struct search *search)
{
    const bool is_path = spec->chip[0] == '/';

    *search = (struct search){
        .spec = spec, .lookup.kind = spec->name[0] ? "line" : "chip", .offset = spec->offset};
    if (is_path)
        sysfs_offer_path(&search->lookup, spec->chip);
    const int unread = search->lookup.best == UNLIKE ? offer_all(search) : 0;

    /* A chip that we cannot see into may hold the name, or a second match of a pattern. */
    if (unread < 0 && !is_path && search->lookup.best != LIKE_EXACT)
        return unread;
    return lookup_finish(&search->lookup);
}

static const char *remedy(int error)
{
    switch (error) {
    case -ENOENT:
    case -ENODEV:
        return "see gpiodetect and gpioinfo";
    case -ENOTUNIQ:
        return "give a name that no other has, or /dev/gpiochipN:OFFSET";
    case -ERANGE:
        return "list its lines with gpioinfo";
    case -EBUSY:
        return "find its consumer with gpioinfo, and stop that or pick another line";
    default:
        return file_remedy(error, "list the chips with gpiodetect");
    }
}

static const char *explain(int error)
{
    switch (error) {
    case -ERANGE:
        return "the chip has no line at that offset";
    case -EBUSY:
        return "it is in use";
    case -ENOTTY:
        return "that is not a GPIO chip";
    default:
        return strerror(-error);
    }
}

static int refuse(const struct search *search, const char *verb, enum line role, int error,
                  struct report *report)
{
    const struct line_spec *spec = search->spec;
    const char *why = *search->lookup.problem ? search->lookup.problem : explain(error);
    char name[DEVICE_NAME_SIZE];

    /* A display's lines are often all missing, and one list is enough. */
    if (error == -ENOENT && report && strstr(report_text(report), why))
        why = "it is missing too";
    if (spec->name[0])
        TEXT_SET(name, "%s", spec->name);
    else
        TEXT_SET(name, "%s:%u", spec->chip, spec->offset);
    return report_error(report, error, "cannot %s %s %s: %s; %s", verb, line_key(role), name, why,
                        remedy(error));
}

int linux_describe_line(const struct line_spec *spec, char *text, size_t size)
{
    char label[LABEL_SIZE], description[LOOKUP_LABEL_SIZE];
    struct search search;
    const int r = locate(spec, &search);

    if (r < 0)
        return r;
    read_label(search.lookup.path, label, description);
    text_format(text, size, "line %u of %s", search.offset, description);
    return 0;
}

static int inspect(const struct line_spec *spec, struct search *search, struct device_id *id,
                   struct line_info *info)
{
    struct stat status;
    const int r = locate(spec, search);

    if (r < 0)
        return r;
    if (stat(search->lookup.path, &status) < 0)
        return negative_errno();
    *id = (struct device_id){.chip = status.st_rdev, .index = search->offset};
    return gpio_chip_line_info(search->lookup.path, search->offset, info);
}

int linux_inspect_line(const struct line_spec *spec, enum line role, struct device_id *id,
                       struct line_info *info, struct report *report)
{
    struct search search;
    const int r = inspect(spec, &search, id, info);

    return r < 0 ? refuse(&search, "use", role, r, report) : 0;
}

int linux_find_line(struct ports *ports UNUSED, const struct line_spec *spec, enum line role,
                    struct device_id *id, struct report *report)
{
    struct device_id found = {0};
    struct line_info info = {0};
    struct search search;
    const int r = inspect(spec, &search, &found, &info);

    if (r < 0 || line_is_busy(&info))
        return refuse(&search, "claim", role, r < 0 ? r : -EBUSY, report);
    *id = found;
    return 0;
}

int linux_open_line(struct ports *ports UNUSED, const struct line_spec *spec, enum line role,
                    struct gpio **line, struct report *report)
{
    struct search search;
    int r = locate(spec, &search);

    if (r >= 0)
        r = gpio_request(search.lookup.path, search.offset, line_is_input(role), spec->active_low,
                         line);
    return r < 0 ? refuse(&search, "claim", role, r, report) : 0;
}
