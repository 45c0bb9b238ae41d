#include "daemon/display/identify.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "config/identity.h"
#include "config/resolve.h"
#include "daemon/display/internal.h"
#include "daemon/display/lifecycle.h"
#include "port/eeprom.h"

static bool is_automatic(const struct display_config *config)
{
    return text_equal(config->settings.panel, "auto");
}

static bool is_on_a_bus(const struct display_config *config)
{
    return edid_source_of(&config->settings) == EDID_BUS;
}

/* Fails as eeprom_read() does, with one line in `why`. */
static int read_edid(const struct display *display, const struct devices *devices,
                     struct edid *edid, struct report *why)
{
    const struct display_config *config = display->config;
    char problem[LOOKUP_PROBLEM_SIZE];
    struct dump dump;

    if (is_on_a_bus(config))
        return eeprom_read(devices_ports(devices), config->settings.edid, edid, why);

    const int r = identity_read_own(&config->settings, display->context->panel_dir, &dump, problem);
    if (r < 0)
        return report_error(why, r, "edid = %s: %s; check %s", config->settings.edid, problem,
                            edid_source_of(&config->settings) == EDID_FILE
                                ? "the path and its mount"
                                : "the graphics driver and the panel's cable");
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

static int report_no_edid(struct report *report, int error, const struct report *why)
{
    return report_error(report, error, "%s, or " NAME_A_PROFILE, report_text(why));
}

int identify_early(struct display *display, const struct display *running, struct report *missing,
                   struct report *report)
{
    CLEANUP(report_deinit) struct report why = {0};
    const struct display_config *config = display->config;
    struct edid edid;

    if (config->has_edid || !(config->unidentified || is_on_a_bus(config) ||
                              edid_source_of(&config->settings) == EDID_CONNECTOR))
        return 0;
    const int r = read_edid(display, &(running ?: display)->devices, &edid, &why);
    if (r >= 0)
        return use_edid_early(display, &edid, report);

    display_config_at(config, "edid", report);
    /* An EEPROM's bytes may have been damaged on the bus, so it is read again like a silent one. */
    const bool is_damaged = r == -EBADMSG && !(config->unidentified && is_on_a_bus(config));
    if (is_damaged && config->unidentified)
        return report_no_edid(report, r, &why);
    /* Reading the config has warned of a connector already. */
    if (r != -ENXIO && !config->unidentified && is_on_a_bus(config))
        report_warning(report, "cannot check the panel against its EDID: %s", report_text(&why));
    if (is_damaged)
        return 0;

    /* Until it can be read again, the panel is taken to be the one that was last identified. */
    display->awaits_edid = true;
    if (running && running->config->has_edid && !running->panel_refused &&
        text_equal(running->config->settings.edid, config->settings.edid))
        return use_edid_early(display, &running->config->edid, report);
    return r == -ENODEV && config->unidentified ? report_no_edid(missing, r, &why) : 0;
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

    if (!display->config->unidentified)
        return 0;
    const int r = read_edid(display, &display->devices, &edid, &why);
    if (r == -ENODEV)
        return report_no_edid(missing, r, &why);
    if (r >= 0 && change_panel(display, &edid, &why) >= 0) {
        display->awaits_edid = false;
        log_report(&why);
        return 0;
    }

    /* An EEPROM gets another try from identify_late(), with the panel powered. */
    if (is_on_a_bus(display->config))
        return 0;
    controller_latch(&display->controller, FAULT_UNKNOWN_PANEL);
    for (char *rest = why.text; rest;)
        report_error(missing, 0, "%s", strsep(&rest, "\n"));
    return -ENODEV;
}

void identify_update(struct display *display)
{
    struct controller *controller = &display->controller;

    if (is_automatic(display->config) && is_on_a_bus(display->config) && controller->started &&
        controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_OFF) {
        display->awaits_edid = true;
        display->edid_retry = (struct retry){0};
        controller_hold_for_edid(controller, true);
    }
    if (controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_OFF)
        controller_no_edid(controller, false);
}

uint64_t identify_due(const struct display *display)
{
    const struct controller *controller = &display->controller;
    const bool needs_power = is_on_a_bus(display->config) || controller_awaits_edid(controller);
    /* A power-down forgets what was read, and the fault of a silent EEPROM with it. */
    const bool has_power = controller->sequencer.drive[OUTPUT_VIDEO] == DRIVE_ON &&
                           !controller->sequencer.must_power_down &&
                           controller_decide(controller).target != TARGET_OFF;

    return display->awaits_edid && controller->started && (has_power || !needs_power)
               ? display->edid_retry.at_us
               : NEVER;
}

static void refuse_panel(struct display *display, const struct report *why)
{
    /* The EDID is still awaited, so clear-fault gets another try. */
    display->edid_retry = (struct retry){0};
    controller_hold_for_edid(&display->controller, true);
    controller_latch(&display->controller, FAULT_UNKNOWN_PANEL);
    log_report(why);
}

/* A panel that has been identified keeps its profile until the EDID says that it is another. */
static void continue_without_edid(struct display *display, int error, const struct report *why)
{
    const bool automatic = is_automatic(display->config);

    display->awaits_edid = automatic || error == -ENODEV;
    controller_hold_for_edid(&display->controller, false);
    if (automatic || error != -ENODEV)
        log_about(LOG_WARNING, (struct log_subject){.display = display->config->name},
                  "%s. The profile stays %s", report_text(why), display->config->panel.id);
}

static void note_failed_read(struct display *display, int error, const struct report *why)
{
    const bool was_spent = retry_is_spent(&display->edid_retry);

    retry_failed(&display->edid_retry, RETRY_EDID, loop_now());
    if (!retry_is_spent(&display->edid_retry))
        return;
    if (error == -ENODEV)
        display->edid_retry.at_us = loop_now() + DEVICE_RETRY_US;
    if (was_spent) {
        display->awaits_edid = is_automatic(display->config) || error == -ENODEV;
    } else if (display->config->unidentified || display->panel_refused) {
        controller_no_edid(&display->controller, true);
        log_report(why);
    } else {
        continue_without_edid(display, error, why);
    }
}

bool identify_late(struct display *display)
{
    CLEANUP(report_deinit) struct report report = {0};
    struct edid edid;
    const int r = read_edid(display, &display->devices, &edid, &report);

    if (r == -ENODEV && display->config->unidentified) {
        devices_failed(&display->devices, &report);
        return false;
    }
    if (r < 0) {
        note_failed_read(display, r, &report);
        return false;
    }

    controller_no_edid(&display->controller, false);
    display->panel_refused =
        change_panel(display, &edid, &report) < 0 && is_automatic(display->config);
    if (display->panel_refused) {
        refuse_panel(display, &report);
        return false;
    }
    display->awaits_edid = false;
    display->edid_retry = (struct retry){0};
    controller_hold_for_edid(&display->controller, false);
    log_report(&report);
    return true;
}

void identify_warn(const struct display *display, char *text, size_t size)
{
    if (retry_is_spent(&display->edid_retry) && is_automatic(display->config) &&
        !controller_awaits_edid(&display->controller))
        text_append(text, size, "the EDID cannot be read, so a swapped panel would go unnoticed\n");
}
