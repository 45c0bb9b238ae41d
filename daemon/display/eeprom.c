#include "daemon/display/eeprom.h"

#include "config/identity.h"
#include "config/resolve.h"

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

int eeprom_identify(struct display_config *config, struct ports *ports, const char *panel_dir,
                    struct report *report)
{
    uint8_t bytes[EDID_SIZE] = {0};

    display_config_locate(config, "edid", report);
    const int r = read_block(ports, config->settings.edid, bytes, report);
    if (r < 0)
        return r;

    const char *problem = edid_parse(&config->edid, bytes);
    if (problem && !config->unidentified) {
        report_warning(report, "cannot check the panel against its EDID: %s", problem);
        return 0;
    }
    if (problem)
        return report_error(report, -EBADMSG, "%s. Check its wires, or " NAME_A_PROFILE, problem);
    config->has_edid = true;
    return display_config_resolve(config, panel_dir, report);
}
