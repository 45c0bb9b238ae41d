/* A panel's EDID EEPROM, with just enough in it to be identified. */
#pragma once

#include "config/panel.h"

/* It answers only while the panel has power. */
struct sim_eeprom {
    struct smbus port;
    bool fitted;
    uint8_t bytes[EDID_SIZE];
};
void sim_eeprom_fill(struct sim_eeprom *eeprom, const struct panel *panel);
