#include "cli/setup/inventory.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "cli/setup/ask.h"
#include "config/match.h"
#include "sim/eeprom.h"

#include <fcntl.h>
#include <limits.h>
#include <linux/gpio.h>
#include <sys/ioctl.h>
#include <sys/stat.h>

#define NAME_SIZE 128

struct connectors {
    const struct panel_list *profiles;
    const struct panel *match;
    bool several_match;
};

static void list_connector(struct connectors *connectors, const char *name, const struct edid *edid)
{
    const struct panel *panel = edid ? match_find(connectors->profiles, edid, 1).panel : NULL;
    char text[256] = "no EDID";

    if (edid)
        TEXT_SET(text, "EDID %s '%s', %s%s", edid->id, edid_model(edid),
                 panel ? "which is " : "which no profile matches", panel ? panel->id : "");
    say_item(name, text);
    connectors->several_match |= panel && connectors->match && panel != connectors->match;
    connectors->match = panel ?: connectors->match;
}

static void list_simulated_connector(const struct session *session, struct connectors *connectors)
{
    struct sim_eeprom eeprom = {0};
    struct edid edid;

    for (size_t i = 0; i < connectors->profiles->count; i++)
        if (text_equal(connectors->profiles->panels[i].id, session->simulated_panel))
            sim_eeprom_fill(&eeprom, &connectors->profiles->panels[i]);
    list_connector(connectors, "sim", edid_parse(&edid, eeprom.bytes) ? NULL : &edid);
}

/* Prints the heading, and says so if nothing matches. */
static void begin_list(const char *title, const char *pattern, glob_t *found, const char *advice)
{
    if (sysfs_glob(pattern, found) < 0)
        say("%s: none found. %s", title, advice);
    else
        say("%s:", title);
}

static bool list_simulated(const struct session *session, const char *title, const char *name)
{
    if (session->simulated_panel) {
        say("%s:", title);
        say_item(name, "simulated");
    }
    return session->simulated_panel;
}

const struct panel *inventory_connectors(const struct session *session,
                                         const struct panel_list *profiles)
{
    CLEANUP(globfree) glob_t found = {0};
    struct connectors connectors = {.profiles = profiles};

    if (session->simulated_panel) {
        say("Connectors:");
        list_simulated_connector(session, &connectors);
    } else {
        begin_list("Connectors", "/sys/class/drm/card*-*", &found, "Go by the panel's label.");
    }
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char path[PATH_MAX];
        struct dump dump;

        TEXT_SET(path, "%s/edid", found.gl_pathv[i]);
        list_connector(&connectors, basename(found.gl_pathv[i]),
                       dump_read(&dump, path) ? NULL : &dump.edids[0]);
    }
    return connectors.several_match ? NULL : connectors.match;
}

void inventory_i2c_adapters(const struct session *session)
{
    CLEANUP(globfree) glob_t found = {0};

    if (list_simulated(session, "I2C adapters", "sim"))
        return;
    begin_list("I2C adapters", sysfs_i2c_adapters->directories, &found,
               "Enable the board's I2C bus, and load the module i2c-dev.");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char name[NAME_SIZE] = "";

        attribute_read(found.gl_pathv[i], sysfs_i2c_adapters->name_file, name, sizeof(name));
        say_item(basename(found.gl_pathv[i]), name);
    }
}

void inventory_pwm_chips(const struct session *session)
{
    CLEANUP(globfree) glob_t found = {0};

    if (list_simulated(session, "PWM chips", "pwmchip0"))
        return;
    begin_list("PWM chips", "/sys/class/pwm/pwmchip*", &found,
               "Enable one in the board's device tree.");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char text[NAME_SIZE];
        int64_t channels = 0;

        sysfs_link_name(found.gl_pathv[i], "device", text, sizeof(text));
        attribute_read_integer(found.gl_pathv[i], "npwm", &channels);
        TEXT_ADD(text, ", with %d channel%s", (int)channels, channels == 1 ? "" : "s");
        say_item(basename(found.gl_pathv[i]), text);
    }
}

/* Returns how many there are. */
static size_t list_attributes(const char *pattern, const char *description)
{
    CLEANUP(globfree) glob_t found = {0};

    sysfs_glob(pattern, &found);
    for (size_t i = 0; i < found.gl_pathc; i++) {
        char *slash = strrchr(found.gl_pathv[i], '/');
        char device[NAME_SIZE], name[2 * NAME_SIZE];

        *slash = '\0';
        if (attribute_read(found.gl_pathv[i], "name", device, sizeof(device)) < 0)
            TEXT_SET(device, "%s", basename(found.gl_pathv[i]));
        TEXT_SET(name, "%s:%s", device, slash + 1);
        say_item(name, description);
    }
    return found.gl_pathc;
}

void inventory_outputs(const struct session *session)
{
    if (list_simulated(session, "Outputs", "sim"))
        return;
    say("Outputs that the kernel has a driver for:");
    size_t count = list_attributes("/sys/bus/iio/devices/iio:device*/out_voltage*_raw", "a DAC");
    count +=
        list_attributes("/sys/bus/iio/devices/iio:device*/out_resistance*_raw", "a potentiometer");
    count += list_attributes("/sys/class/backlight/*/brightness", "a backlight");
    if (count == 0)
        say("None found. Load the driver of your DAC or potentiometer, and run setup again.");
}

/* By ioctl, since libgpiod would bring in code that can drive a line. */
static void list_gpio_chip(const char *path)
{
    CLEANUP(closep) const int fd = open(path, O_RDONLY | O_CLOEXEC);
    struct gpiochip_info chip = {0};
    char text[4000];
    size_t named = 0;

    if (fd < 0 || ioctl(fd, GPIO_GET_CHIPINFO_IOCTL, &chip) < 0) {
        say_item(basename(path), strerror(errno));
        return;
    }
    TEXT_SET(text, "%s, with %u lines", chip.label, chip.lines);
    for (uint32_t offset = 0; offset < chip.lines; offset++) {
        struct gpio_v2_line_info line = {.offset = offset};

        if (ioctl(fd, GPIO_V2_GET_LINEINFO_IOCTL, &line) < 0 || !line.name[0] ||
            ((line.flags & GPIO_V2_LINE_FLAG_USED) && !text_equal(line.consumer, "inverterd")))
            continue;
        TEXT_ADD(text, "%s %s", named++ ? "," : ". Free, by name:", line.name);
    }
    say_item(basename(path), text);
}

void inventory_gpio_lines(const struct session *session)
{
    CLEANUP(globfree) glob_t found = {0};

    if (session->simulated_panel) {
        say("GPIO chips:");
        say_item("sim", "simulated. Free, by name: VDD, VIDEO, LAMP, POWER_GOOD, FAULT");
        return;
    }
    begin_list("GPIO chips", "/dev/gpiochip*", &found, "Load the driver of the board's GPIO chip.");
    for (size_t i = 0; i < found.gl_pathc; i++) {
        struct stat status;

        /* Raspberry Pi OS links an old number to the same chip. */
        if (lstat(found.gl_pathv[i], &status) == 0 && !S_ISLNK(status.st_mode))
            list_gpio_chip(found.gl_pathv[i]);
    }
}
