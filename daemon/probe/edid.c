#include "daemon/probe/edid.h"

#include "base/cleanup.h"
#include "base/connector.h"
#include "base/text.h"
#include "config/identity.h"
#include "config/match.h"
#include "config/resolve.h"
#include "daemon/probe/wiring.h"
#include "port/eeprom.h"
#include "port/linux.h"

static void describe(struct subject *subject, const struct edid *edid)
{
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    CLEANUP(report_deinit) struct report ignored = {0};

    panel_list_init(&profiles, subject->panel_dir, &ignored);
    const struct match match = match_find(&profiles, edid, 1);
    TEXT_SET(subject->finding.reading, "%s '%s', which matches %s", edid->id, edid_model(edid),
             match.panel ? match.panel->id : "no profile");
}

/* The daemon only warns of these, so as to stay lit. Here they mean a wrong device. */
static int report_conflicts(struct subject *subject)
{
    char conflicts[sizeof(subject->display->conflicts)];

    TEXT_SET(conflicts, "%s", subject->display->conflicts);
    for (char *rest = conflicts; rest && *rest;)
        report_error(&subject->report, 0, "%s", strsep(&rest, "\n"));
    return subject->display->conflicts[0] ? -EINVAL : 0;
}

static int use_edid(struct subject *subject, const struct edid *edid)
{
    CLEANUP(freep) struct display_config *resolved = malloc(sizeof(*resolved));

    if (!resolved)
        return report_error(&subject->report, -ENOMEM, "out of memory");
    *resolved = *subject->display;
    resolved->edid = *edid;
    resolved->has_edid = true;
    resolved->file[0] = '\0'; /* a finding's place is its key */

    const int r = display_config_resolve(resolved, subject->panel_dir, &subject->report);
    if (r < 0)
        return r;
    /* Its warnings are the conflicts, and those that loading the config has given already. */
    report_deinit(&subject->report);
    *subject->display = *resolved;
    return report_conflicts(subject);
}

static int probe_bus(struct subject *subject)
{
    const struct settings *settings = &subject->display->settings;
    struct smbus *bus;
    struct edid edid;
    int r = probe_open_bus(subject, settings->edid, EDID_ADDRESS, &bus);

    if (r < 0)
        return r;
    bus->ops->close(bus);
    r = eeprom_read(linux_ports(), settings->edid, &edid, &subject->report);
    if (r == -ENXIO && line_is_wired(&settings->wiring.lines[LINE_VDD])) {
        report_deinit(&subject->report);
        report_warning(&subject->report,
                       "the EDID EEPROM does not answer on %s; it may need VDD, which a probe does "
                       "not turn on. If the panel is on, check the EEPROM's wires",
                       settings->edid);
        return 0;
    }
    if (r < 0)
        return r;
    describe(subject, &edid);
    return use_edid(subject, &edid);
}

int probe_edid(struct subject *subject)
{
    const struct display_config *display = subject->display;
    const struct settings *settings = &display->settings;
    const enum edid_source source = edid_source_of(settings);
    char problem[LOOKUP_PROBLEM_SIZE];
    struct lookup lookup;
    struct dump dump;

    if (source == EDID_BUS)
        return probe_bus(subject);
    if (source == EDID_FILE && access(settings->edid, R_OK) < 0 && errno == EACCES)
        return -EACCES;
    if (source == EDID_FILE)
        TEXT_SET(subject->finding.device, "%s", settings->edid);
    else if (connector_find(settings->edid, &lookup) >= 0)
        TEXT_SET(subject->finding.device, "%s", lookup.label);

    /* Loading the config has read it, if it can be read. */
    const int r =
        display->has_edid ? 0 : identity_read_own(settings, subject->panel_dir, &dump, problem);
    if (r < 0)
        return report_error(
            &subject->report, r, "cannot read edid %s: %s; check %s", settings->edid, problem,
            source == EDID_FILE ? "the path"
                                : "the name, the graphics driver and the panel's cable");
    describe(subject, display->has_edid ? &display->edid : &dump.edids[0]);
    return report_conflicts(subject);
}
