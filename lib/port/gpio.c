/* Finds a GPIO line from the way the config names it, and explains why it cannot be had. */
#include "port/gpio.h"

#include "base/cleanup.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "port/libgpiod.h"

#include <string.h>
#include <sys/stat.h>

static int locate(const struct line_spec *spec, char *path, size_t size, uint32_t *offset)
{
    CLEANUP(globfree) glob_t chips = {0};
    size_t matches = 0;
    int none = -ENOENT;

    *offset = spec->offset;
    if (spec->chip[0] == '/')
        return text_format(path, size, "%s", spec->chip) ? 0 : -ENAMETOOLONG;

    if (sysfs_glob("/dev/gpiochip*", &chips) < 0)
        return -ENOENT;
    for (size_t i = 0; i < chips.gl_pathc; i++) {
        const char *chip = chips.gl_pathv[i];
        struct stat status;

        /* Raspberry Pi OS links an old number to the same chip. */
        if (lstat(chip, &status) < 0 || S_ISLNK(status.st_mode))
            continue;
        if (access(chip, R_OK | W_OK) < 0)
            none = negative_errno();

        const int found = spec->name[0] ? gpio_chip_find_line(chip, spec->name) : -ENOENT;
        if (found >= 0)
            *offset = (uint32_t)found;
        else if (spec->name[0] || !gpio_chip_has_label(chip, spec->chip))
            continue;
        text_format(path, size, "%s", chip);
        matches++;
    }
    return matches == 1 ? 0 : matches == 0 ? none : -ENOTUNIQ;
}

static const char *explain(int error)
{
    switch (error) {
    case -ENOENT:
    case -ENODEV:
        return "no such chip or line; list them with gpiodetect and gpioinfo";
    case -ENOTUNIQ:
        return "several chips match; give the line as /dev/gpiochipN:OFFSET";
    case -ERANGE:
        return "the chip has no line at that offset; list its lines with gpioinfo";
    case -EBUSY:
        return "it is in use; find its consumer with gpioinfo, and stop that or pick another line";
    case -EACCES:
    case -EPERM:
        return "permission denied; run inverterd as root, through its service";
    case -ENOTTY:
        return "that is not a GPIO chip; list the chips with gpiodetect";
    default:
        return strerror(-error);
    }
}

static int refuse(const struct line_spec *spec, enum line role, int error, struct report *report)
{
    if (spec->name[0])
        return report_error(report, error, "cannot claim %s %s: %s", line_key(role), spec->name,
                            explain(error));
    return report_error(report, error, "cannot claim %s %s:%u: %s", line_key(role), spec->chip,
                        spec->offset, explain(error));
}

int linux_find_line(struct ports *ports UNUSED, const struct line_spec *spec, enum line role,
                    struct device_id *id, struct report *report)
{
    char path[DEVICE_NAME_SIZE];
    struct stat status = {0};
    uint32_t offset;
    int r = locate(spec, path, sizeof(path), &offset);

    if (r >= 0)
        r = stat(path, &status) < 0 ? negative_errno() : gpio_chip_check_line(path, offset);
    if (r < 0)
        return refuse(spec, role, r, report);
    *id = (struct device_id){.chip = status.st_rdev, .index = offset};
    return 0;
}

int linux_open_line(struct ports *ports UNUSED, const struct line_spec *spec, enum line role,
                    struct gpio **line, struct report *report)
{
    char path[DEVICE_NAME_SIZE];
    uint32_t offset;
    int r = locate(spec, path, sizeof(path), &offset);

    if (r >= 0)
        r = gpio_request(path, offset, line_is_input(role), spec->active_low, line);
    return r < 0 ? refuse(spec, role, r, report) : 0;
}
