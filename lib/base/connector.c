/*
 * xrandr shows the names that the X driver gives. For the kernel's HDMI-A-1 and LVDS-1:
 *
 *                           on the main card    on a second card
 *   modesetting, nouveau    HDMI-1, LVDS-1      HDMI-1-1, LVDS-1-1
 *   intel                   HDMI1, LVDS1
 *   radeon                  HDMI-0, LVDS        HDMI-1-0, LVDS-1-0
 *   amdgpu                  HDMI-A-0, LVDS      HDMI-A-1-0, LVDS-1-0
 *
 * We cannot tell which X driver runs, so a connector answers to each that could drive its card.
 */
#include "base/connector.h"

#include "base/sysfs.h"
#include "base/text.h"

#include <fnmatch.h>
#include <stdlib.h>
#include <string.h>

/* The kernel, or an X driver. */
enum speller { KERNEL, MODESETTING, INTEL, RADEON, AMDGPU, SPELLER_COUNT };

static const struct connector_type {
    const char *word[SPELLER_COUNT];
    bool first_is_bare; /* radeon and amdgpu give the first no number */
    bool has_branches;  /* DP-1-1 is also a port of a hub on DP-1 */
} types[] = {
    {{"LVDS", "LVDS", "LVDS", "LVDS", "LVDS"}, .first_is_bare = true},
    {{"eDP", "eDP", "eDP", "eDP", "eDP"}, .first_is_bare = true},
    {{"DSI", "DSI", "DSI", NULL, "DSI"}, .first_is_bare = true},
    {{"DPI", "DPI", "DPI"}},
    {{"VGA", "VGA", "VGA", "VGA", "VGA"}},
    {{"DVI-I", "DVI-I", "DVI", "DVI", "DVI-I"}},
    {{"DVI-D", "DVI-D", "DVI", "DVI", "DVI-D"}},
    {{"DVI-A", "DVI-A", "DVI", "DVI", "DVI-A"}},
    {{"HDMI-A", "HDMI", "HDMI", "HDMI", "HDMI-A"}},
    {{"HDMI-B", "HDMI", "HDMI", "HDMI", "HDMI-B"}},
    {{"DP", "DP", "DP", "DisplayPort", "DisplayPort"}, .has_branches = true},
    {{"Virtual", "Virtual", "Virtual", NULL, "Virtual"}, .first_is_bare = true},
    {{"Unknown", "None", "None", "None", "None"}, .first_is_bare = true},
};

/* Whether an X driver gives this name to the connector that the kernel numbers so. */
static bool is_spelt(const char *name, const struct connector_type *type, enum speller speller,
                     long number)
{
    const char *rest = type->word[speller] ? text_after(name, type->word[speller]) : NULL;
    const bool counts_from_zero = speller == RADEON || speller == AMDGPU;
    char ending[32];

    if (!rest)
        return false;
    if (!*rest)
        return counts_from_zero && type->first_is_bare && number == 1;
    TEXT_SET(ending, "%s%ld", speller == INTEL ? "" : "-", number - counts_from_zero);
    if (speller != INTEL && !type->has_branches && fnmatch("-[1-9]-*", rest, 0) == 0)
        return text_equal(rest + strlen("-1"), ending);
    /* A name that the kernel could give is the kernel's, even while that connector is missing. */
    return text_equal(rest, ending) &&
           !(counts_from_zero && number > 1 && text_equal(type->word[speller], type->word[KERNEL]));
}

/* `entry` is the name of a connector's directory, such as card0-HDMI-A-1. */
static bool is_xrandr_name(const char *name, const char *entry)
{
    const char *own = strchr(entry, '-') + 1;
    char card[LOOKUP_PATH_SIZE], driver[32];

    TEXT_SET(card, "/sys/class/drm/%.*s", (int)(own - 1 - entry), entry);
    sysfs_link_name(card, "device/driver", driver, sizeof(driver));
    for (const struct connector_type *type = types; type < types + ARRAY_SIZE(types); type++) {
        const char *rest = text_after(own, type->word[KERNEL]);

        if (!rest || *rest != '-' || !text_is_number(rest + 1))
            continue;
        const long number = strtol(rest + 1, NULL, 10);
        return is_spelt(name, type, MODESETTING, number) || is_spelt(name, type, INTEL, number) ||
               (text_equal(driver, "radeon") && is_spelt(name, type, RADEON, number)) ||
               (text_equal(driver, "amdgpu") && is_spelt(name, type, AMDGPU, number));
    }
    return false;
}

static enum likeness compare(const char *name, const char *entry)
{
    char pattern[LOOKUP_PATH_SIZE];

    TEXT_SET(pattern, "%s%s", text_after(name, "card") ? "" : "card*-", name);
    if (fnmatch(pattern, entry, 0) == 0)
        return LIKE_EXACT;
    return fnmatch(pattern, entry, FNM_CASEFOLD) == 0 || is_xrandr_name(name, entry) ? LIKE_ALIAS
                                                                                     : UNLIKE;
}

int connector_find(const char *name, struct lookup *lookup)
{
    static const struct sysfs_class connectors[] = {
        {.directories = "/sys/class/drm/card*-*", .compare = compare}, {0}};

    return sysfs_find("connector", connectors, name, lookup);
}

bool connector_is_name(const char *name)
{
    if (fnmatch("card[0-9*?]*", name, FNM_CASEFOLD) == 0)
        return !strchr(name, ' ');
    for (const struct connector_type *type = types; type < types + ARRAY_SIZE(types); type++) {
        for (enum speller speller = 0; speller < SPELLER_COUNT; speller++) {
            const char *rest = type->word[speller] ? text_after(name, type->word[speller]) : NULL;

            if (rest && !rest[strspn(rest, "-0123456789*?")])
                return true;
        }
    }
    return false;
}
