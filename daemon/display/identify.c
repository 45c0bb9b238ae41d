#include "daemon/display/identify.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "config/identity.h"
#include "config/resolve.h"
#include "daemon/display/eeprom.h"
#include "daemon/display/internal.h"
#include "daemon/display/lifecycle.h"

int identify_early(struct display *display, const struct display *running, struct report *report)
{
    struct display_config *config = display->config;
    const char *panel_dir = display->context->panel_dir;

    if (edid_source_of(&config->settings) != EDID_BUS) {
        display_config_locate(config, "edid", report);
        return config->unidentified
                   ? report_error(report, -ENOENT, "edid = %s: %s. Mend that, or " NAME_A_PROFILE,
                                  config->settings.edid, config->edid_problem)
                   : 0;
    }

    const int r =
        eeprom_identify(config, devices_ports(&(running ?: display)->devices), panel_dir, report);
    if (r != -ENXIO)
        return r;
    if (running && running->config->has_edid &&
        text_equal(running->config->settings.edid, config->settings.edid)) {
        config->edid = running->config->edid;
        config->has_edid = true;
        return display_config_resolve(config, panel_dir, report);
    }
    display->awaits_edid = true;
    return 0;
}

uint64_t identify_due(const struct display *display)
{
    const struct controller *controller = &display->controller;

    return display->awaits_edid && controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_ON &&
                   controller_decide(controller).target != TARGET_OFF
               ? 0
               : NEVER;
}

void identify_late(struct display *display)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(freep) struct display_config *config = malloc(sizeof(*config));

    if (!config)
        return;
    *config = *display->config;
    int r = eeprom_identify(config, devices_ports(&display->devices), display->context->panel_dir,
                            &report);
    if (r == -ENXIO)
        report_warning(&report,
                       "the EDID EEPROM does not answer at 0x50 on %s, even with the panel "
                       "powered; check its wires and its supply",
                       config->settings.edid);
    if (r >= 0 && !settings_same_wiring(&config->settings, &display->config->settings))
        r = report_error(&report, -EINVAL,
                         "the profile %s changes the inverter's settings; name it "
                         "with 'panel ='",
                         config->panel.id);
    log_report(&report);

    /* After a failure, clear-fault gets another try. */
    display->awaits_edid = r < 0 && display->config->unidentified;
    if (r >= 0)
        display_replace_config(display, TAKE(config));
    else if (display->config->unidentified)
        controller_latch(&display->controller, FAULT_UNKNOWN_PANEL);
}
