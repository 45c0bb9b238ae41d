#include "daemon/display/eeprom.h"

#include "base/cleanup.h"
#include "config/identity.h"
#include "config/resolve.h"
#include "daemon/display/display.h"

/* Byte by byte, since an SMBus-only adapter has no plain I2C reads. -ENXIO if it is silent. */
static int read_block(struct ports *ports, const char *name, uint8_t bytes[EDID_SIZE],
                      struct report *report)
{
    struct smbus *bus;
    bool blank = true;
    int r = ports->ops->open_smbus(ports, name, EDID_ADDRESS, &bus, report);

    if (r < 0)
        return -ENODEV;
    for (uint8_t i = 0; i < EDID_SIZE && r >= 0; i++) {
        r = bus->ops->read_byte(bus, i);
        /* Try again only in mid-block, where a failure is a glitch and not an absent chip. */
        if (r < 0 && i > 0)
            r = bus->ops->read_byte(bus, i);
        bytes[i] = (uint8_t)r;
        blank = blank && bytes[i] == bytes[0];
    }
    bus->ops->close(bus);
    /* An unpowered chip can clamp the bus, which reads as all one value. */
    return r < 0 || blank ? -ENXIO : 0;
}

/* Resolves `config` again with the EEPROM's contents. */
static int identify(struct display_config *config, const struct display *through,
                    struct report *report)
{
    uint8_t bytes[EDID_SIZE] = {0};

    display_config_locate(config, "edid", report);
    const int r = read_block(display_ports(through), config->settings.edid, bytes, report);
    if (r < 0)
        return r;

    const char *problem = edid_parse(&config->edid, bytes);
    if (problem && !config->unidentified) {
        report_warning(report, "cannot check the panel against its EDID: %s", problem);
        return 0;
    }
    if (problem)
        return report_error(report, -EBADMSG,
                            "%s. Check its wires, or name a profile from 'inverterctl panels' with "
                            "'panel ='",
                            problem);
    config->has_edid = true;
    return display_config_resolve(config, through->daemon->options.panel_dir, report);
}

int eeprom_identify_early(struct display *display, const struct display *running,
                          struct report *report)
{
    struct display_config *config = display->config;

    if (edid_source_of(&config->settings) != EDID_BUS) {
        display_config_locate(config, "edid", report);
        return config->unidentified
                   ? report_error(report, -ENOENT,
                                  "edid = %s: %s. Mend that, or name a profile from 'inverterctl "
                                  "panels' with 'panel ='",
                                  config->settings.edid, config->edid_problem)
                   : 0;
    }

    const int r = identify(config, running && running->board ? running : display, report);
    if (r != -ENXIO)
        return r;
    /* A panel that we have known all along need not go dark because it is silent now. */
    if (running && running->config->has_edid &&
        text_equal(running->config->settings.edid, config->settings.edid)) {
        config->edid = running->config->edid;
        config->has_edid = true;
        return display_config_resolve(config, display->daemon->options.panel_dir, report);
    }
    display->awaits_edid = true;
    return 0;
}

bool eeprom_identify_late(struct display *display)
{
    struct controller *controller = &display->controller;

    if (!display->awaits_edid || controller->sequencer.drive[OUTPUT_VIDEO] != DRIVE_ON ||
        controller_decide(controller).target == TARGET_OFF)
        return false;

    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(freep) struct display_config *config = malloc(sizeof(*config));
    if (!config)
        return false;
    *config = *display->config;
    int r = identify(config, display, &report);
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
        display_reconfigure(display, TAKE(config));
    else if (display->config->unidentified)
        controller_latch(controller, FAULT_UNKNOWN_PANEL);
    return true;
}
