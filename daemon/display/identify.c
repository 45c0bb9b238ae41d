#include "daemon/display/identify.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "config/identity.h"
#include "config/resolve.h"
#include "daemon/display/eeprom.h"
#include "daemon/display/internal.h"
#include "daemon/display/lifecycle.h"

static bool is_automatic(const struct display_config *config)
{
    return text_equal(config->settings.panel, "auto");
}

static bool is_on_a_bus(const struct display_config *config)
{
    return edid_source_of(&config->settings) == EDID_BUS;
}

/* Fails as eeprom_read() does, with one line in `why`. */
static int read_edid(const struct display_config *config, const struct devices *devices,
                     struct edid *edid, struct report *why)
{
    const char *problem;
    struct dump dump;

    if (is_on_a_bus(config))
        return eeprom_read(devices_ports(devices), config->settings.edid, edid, why);

    const int r = identity_read(&config->settings, &dump, &problem);
    if (r < 0)
        return report_error(why, r,
                            "edid = %s: %s; check the graphics driver and the panel's cable",
                            config->settings.edid, problem);
    *edid = dump.edids[0];
    return 0;
}

static int use_edid(struct display_config *config, const struct edid *edid, const char *panel_dir,
                    struct report *report)
{
    config->edid = *edid;
    config->has_edid = true;
    return display_config_resolve(config, panel_dir, report);
}

/* The same for a new display, whose controller was set up for the config as it was. */
static int use_edid_early(struct display *display, const struct edid *edid, struct report *report)
{
    const int r = use_edid(display->config, edid, display->context->panel_dir, report);

    if (r >= 0)
        controller_rewire(&display->controller, display->config);
    return r;
}

static int refuse(struct report *report, int error, const struct report *why)
{
    return report_error(report, error, "%s, or " NAME_A_PROFILE, report_text(why));
}

int identify_early(struct display *display, const struct display *running, struct report *missing,
                   struct report *report)
{
    CLEANUP(report_deinit) struct report why = {0};
    const struct display_config *config = display->config;
    struct edid edid;

    if (config->has_edid ||
        (!is_on_a_bus(config) && edid_source_of(&config->settings) != EDID_CONNECTOR))
        return 0;
    const int r = read_edid(config, &(running ?: display)->devices, &edid, &why);
    if (r >= 0)
        return use_edid_early(display, &edid, report);

    display_config_locate(config, "edid", report);
    if (r == -EBADMSG && config->unidentified)
        return refuse(report, r, &why);
    /* Reading the config has warned of a connector already. */
    if (r != -ENXIO && !config->unidentified && is_on_a_bus(config))
        report_warning(report, "cannot check the panel against its EDID: %s", report_text(&why));
    if (r == -EBADMSG)
        return 0;

    /* Until it can be read again, the panel is taken to be the one that was last identified. */
    display->awaits_edid = true;
    if (running && running->config->has_edid &&
        text_equal(running->config->settings.edid, config->settings.edid))
        return use_edid_early(display, &running->config->edid, report);
    return r == -ENODEV && config->unidentified ? refuse(missing, r, &why) : 0;
}

/* Puts the profile for this EDID into force. */
static int change_panel(struct display *display, const struct edid *edid, struct report *report)
{
    if (display->config->has_edid && memcmp(edid, &display->config->edid, sizeof(*edid)) == 0)
        return 0;

    CLEANUP(freep) struct display_config *config = malloc(sizeof(*config));
    if (!config)
        return report_error(report, -ENOMEM, "out of memory");
    *config = *display->config;
    if (use_edid(config, edid, display->context->panel_dir, report) < 0)
        return -EINVAL;
    if (display->controller.started &&
        !settings_same_wiring(&config->settings, &display->config->settings))
        return report_error(
            report, -EINVAL,
            "the profile %s changes the inverter's settings; name it with 'panel ='",
            config->panel.id);
    display_replace_config(display, TAKE(config));
    return 0;
}

int identify_before_start(struct display *display, struct report *missing)
{
    CLEANUP(report_deinit) struct report why = {0};
    struct edid edid;

    if (!display->config->unidentified || display->controller.started)
        return 0;
    const int r = read_edid(display->config, &display->devices, &edid, &why);
    if (r == -ENODEV)
        return refuse(missing, r, &why);

    /* After any other failure, identify_late() tries again and reports it. */
    if (r >= 0 && change_panel(display, &edid, &why) >= 0) {
        display->awaits_edid = false;
        log_report(&why);
    }
    return 0;
}

void identify_update(struct display *display)
{
    struct controller *controller = &display->controller;

    if (is_automatic(display->config) && is_on_a_bus(display->config) && controller->started &&
        controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_OFF) {
        display->awaits_edid = true;
        controller_hold_for_edid(controller, true);
    }
}

uint64_t identify_due(const struct display *display)
{
    const struct controller *controller = &display->controller;
    const bool needs_power = is_on_a_bus(display->config) || controller_awaits_edid(controller);
    const bool has_power = controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_ON &&
                           controller_decide(controller).target != TARGET_OFF;

    return display->awaits_edid && controller->started && (has_power || !needs_power)
               ? display->edid_retry_us
               : NEVER;
}

void identify_late(struct display *display)
{
    CLEANUP(report_deinit) struct report report = {0};
    struct controller *controller = &display->controller;
    struct edid edid;
    const int read = read_edid(display->config, &display->devices, &edid, &report);
    const int r = read < 0 ? read : change_panel(display, &edid, &report);

    /* A panel that has been identified keeps its profile unless the EDID says that it is another.
     */
    const bool unknown =
        r < 0 && (display->config->unidentified || (read >= 0 && is_automatic(display->config)));
    const bool comes_later = r == -ENODEV && !unknown;

    /* After a latch, clear-fault gets another try. */
    display->awaits_edid = unknown || comes_later;
    display->edid_retry_us = comes_later ? loop_now() + DEVICE_RETRY_US : 0;
    controller_hold_for_edid(controller, unknown);
    if (unknown)
        controller_latch(controller, FAULT_UNKNOWN_PANEL);

    if (read >= 0 || unknown)
        log_report(&report);
    else if (!comes_later)
        log_about(LOG_WARNING, (struct log_subject){.display = display->config->name},
                  "%s. The profile stays %s", report_text(&report), display->config->panel.id);
}
