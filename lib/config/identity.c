#include "config/identity.h"

#include "base/cleanup.h"
#include "base/connector.h"
#include "base/file.h"
#include "base/sysfs.h"
#include "base/text.h"
#include "config/match.h"

#include <string.h>
#include <sys/stat.h>

enum edid_source edid_source_of(const struct settings *settings)
{
    const char *name = settings->edid, *dash = strrchr(name, '-');

    if (!*name)
        return EDID_NOWHERE;
    if (name[0] == '/')
        return text_after(name, "/dev/")   ? EDID_BUS
               : text_after(name, "/sys/") ? EDID_CONNECTOR
                                           : EDID_FILE;
    if (dash && text_is_number(dash + 1) && !strchr(name, ' ') && !text_after(name, "i2c"))
        return EDID_CONNECTOR;
    return connector_is_name(name) && !settings->edid_names_adapter ? EDID_CONNECTOR : EDID_BUS;
}

/* An adapter that is called exactly LVDS1 comes before the connector that xrandr calls so. */
static bool names_adapter(const char *name)
{
    struct lookup lookup;

    return connector_is_name(name) &&
           sysfs_find("adapter", sysfs_i2c_adapters, name, &lookup) != -ENOENT &&
           lookup.best == LIKE_EXACT;
}

static int find_source(const struct settings *settings, struct lookup *lookup)
{
    if (edid_source_of(settings) != EDID_FILE)
        return connector_find(settings->edid, lookup);

    /* If nothing matches, reading the path as it is written gives the reason. */
    *lookup = (struct lookup){.kind = "file"};
    TEXT_SET(lookup->path, "%s", settings->edid);
    sysfs_offer_path(lookup, settings->edid);
    return lookup->best == UNLIKE ? 0 : lookup_finish(lookup);
}

static int fail(char problem[LOOKUP_PROBLEM_SIZE], int error, const char *text)
{
    text_format(problem, LOOKUP_PROBLEM_SIZE, "%s", text);
    return error;
}

int identity_read(const struct settings *settings, struct dump *dump,
                  char problem[LOOKUP_PROBLEM_SIZE])
{
    CLEANUP(freep) char *data = NULL;
    struct lookup source;
    struct stat status;
    size_t size = 0;

    dump->count = 0;
    if (find_source(settings, &source) < 0)
        return fail(problem, -ENODEV, source.problem);
    if (stat(source.path, &status) == 0 && S_ISDIR(status.st_mode))
        TEXT_ADD(source.path, "/edid");
    /* A pipe or a device could block the daemon for good. */
    if (stat(source.path, &status) == 0 && !S_ISREG(status.st_mode))
        return fail(problem, -EBADMSG, "it is not a plain file");

    const int r = file_read(source.path, &data, &size);
    const char *why = r < 0 ? file_error(r) : dump_parse(dump, data, size);
    if (!why)
        return 0;
    return fail(problem, size == 0 && r != -EFBIG && r != -EACCES ? -ENODEV : -EBADMSG, why);
}

int identity_read_own(const struct settings *settings, const char *panel_dir, struct dump *dump,
                      char problem[LOOKUP_PROBLEM_SIZE])
{
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    CLEANUP(report_deinit) struct report ignored = {0};
    const int r = identity_read(settings, dump, problem);

    if (dump->count < 2)
        return r;
    panel_list_init(&profiles, panel_dir, &ignored);

    const struct match match = match_prefer(&profiles, dump, settings->panel);
    if (match.is_ambiguous) {
        dump->count = 0;
        text_format(problem, LOOKUP_PROBLEM_SIZE, "%s, and should hold only this panel's",
                    match.reason.text);
        return -EBADMSG;
    }
    dump->origins[0] = dump->origins[match.edid - dump->edids];
    dump->edids[0] = *match.edid;
    return 0;
}

static void warn_of_others(const struct dump *dump, const char *id, struct report *report)
{
    const char *connector = dump->origins[0].connector;

    if (dump->count + dump->damaged_count > 1)
        report_warning(report,
                       "the file has several EDIDs, and %s is chosen by one of them%s%s. Check "
                       "with 'inverterctl identify' that it is this panel's, and remove the others",
                       id, *connector ? ", on " : "", connector);
}

static void note_conflict(struct display_config *display, const char *key, const char *text,
                          struct report *report)
{
    report_warning(display_config_at(display, key, report), "%s", text);
    TEXT_ADD(display->conflicts, "%s\n", text);
}

const char *identity_choose_panel(struct display_config *display, const char *panel_dir,
                                  char id[PANEL_ID_SIZE], struct report *report)
{
    display->settings.edid_names_adapter = names_adapter(display->settings.edid);

    const struct settings *settings = &display->settings;
    const enum edid_source source = edid_source_of(settings);
    const bool automatic = text_equal(settings->panel, "auto");
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    CLEANUP(report_deinit) struct report ignored = {0};
    struct dump dump = {.count = display->has_edid, .edids = {display->edid}};
    char problem[LOOKUP_PROBLEM_SIZE] = "";

    display->conflicts[0] = '\0';
    display->unidentified = false;
    const int r = !display->has_edid && (source == EDID_FILE || source == EDID_CONNECTOR)
                      ? identity_read_own(settings, panel_dir, &dump, problem)
                      : 0;
    if (dump.count > 0)
        panel_list_init(&profiles, panel_dir, automatic ? report : &ignored);

    const struct match match =
        dump.count > 0 ? match_find(&profiles, dump.edids, 1) : (struct match){0};
    display->has_edid = match.edid;
    if (match.edid)
        display->edid = *match.edid;
    text_format(id, PANEL_ID_SIZE, "%s", match.panel ? match.panel->id : "");

    display_config_at(display, source ? "edid" : "panel", report);
    if (!automatic && r < 0)
        report_warning(report, "cannot check the panel against edid = %s: %s", settings->edid,
                       problem);
    if (automatic && match.panel)
        warn_of_others(&dump, id, report);
    if (!automatic || match.panel)
        return automatic ? id : settings->panel;

    if (source == EDID_NOWHERE)
        report_error(report, 0,
                     "panel = auto needs 'edid =' a file, a DRM connector or an I2C bus");
    else if (r < 0 && r != -ENODEV)
        report_error(report, 0, "edid = %s: %s. Mend that, or " NAME_A_PROFILE, settings->edid,
                     problem);
    else if (match.edid)
        report_error(report, 0,
                     "the panel is unknown: %s. Another panel's limits may harm it. If it is "
                     "listed, " NAME_A_PROFILE "; if not, " DESCRIBE_A_PANEL,
                     match.reason.text);
    else
        display->unidentified = true;
    if (display->unidentified && r < 0)
        report_warning(report, "edid = %s: %s. The display stays off until that can be read",
                       settings->edid, problem);
    return display->unidentified ? STAND_IN_PANEL : NULL;
}

static void take_nits_from_table(struct display_config *display)
{
    /* Dell's nominal levels. The last code is the panel's maximum. */
    static const int32_t nits[DELL_TABLE_LENGTH] = {10, 17, 24, 30, 60, 110, 150, 151};
    struct points *points = &display->nits;

    for (size_t i = 0; i < DELL_TABLE_LENGTH; i++) {
        const int32_t step = (int32_t)scale_step(&display->limits.scale, display->edid.codes[i]);
        const int32_t brightest = (int32_t)MAX(display->panel.luminance_nits, nits[i]);

        if (points->count == 0 || step > points->at[points->count - 1].x)
            points->at[points->count++] =
                (struct point){step, i == DELL_TABLE_LENGTH - 1 ? brightest : nits[i]};
    }
}

void identity_compare(struct display_config *display, const char *matching_id,
                      struct report *report)
{
    const struct edid *edid = &display->edid;
    const struct panel *panel = &display->panel;
    char text[400];

    display->nits.count = 0;
    if (!display->has_edid)
        return;
    if (!panel_matches(panel, edid) && (*matching_id || panel->edid_id[0])) {
        TEXT_SET(text,
                 "THE EDID CONTRADICTS THE CONFIG: the panel says it is %s '%s'%s%s, not %s, so "
                 "the limits may be wrong; check 'panel'",
                 edid->id, edid_model(edid), *matching_id ? ", which is " : "", matching_id,
                 panel->id);
        note_conflict(display, "panel", text, report);
    }

    /* The table is for a card that takes a whole byte over SMBus. */
    const struct scale *scale = &display->limits.scale;
    if (edid->table == TABLE_NONE || !(display->settings.inverter.kind->traits & TRAIT_SMBUS) ||
        (scale->steps + 1) << scale->shift != UINT8_MAX + 1)
        return;
    if ((edid->table == TABLE_FALLING) == display->limits.scale.inverted) {
        take_nits_from_table(display);
        return;
    }
    TEXT_SET(text,
             "THE EDID CONTRADICTS THE CONFIG: its table says that 0x%s is brightest, and if "
             "so the lamp can go below its floor; check 'inverter' and 'polarity'",
             edid->table == TABLE_FALLING ? "00" : "ff");
    note_conflict(display, "inverter", text, report);
}
