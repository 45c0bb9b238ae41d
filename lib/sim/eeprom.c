#include "sim/eeprom.h"

#include <stdlib.h>
#include <string.h>

static void write_id(const char *id, uint8_t *out)
{
    const int letters = (id[0] - '@') << 10 | (id[1] - '@') << 5 | (id[2] - '@');
    const long product = strtol(id + 4, NULL, 16);

    out[0] = (uint8_t)(letters >> 8);
    out[1] = (uint8_t)letters;
    out[2] = (uint8_t)product;
    out[3] = (uint8_t)(product >> 8);
}

void sim_eeprom_fill(struct sim_eeprom *eeprom, const struct panel *panel)
{
    uint8_t *bytes = eeprom->bytes;

    memset(bytes, 0, EDID_SIZE);
    eeprom->fitted = panel->edid_id[0];
    if (!eeprom->fitted)
        return;
    memset(bytes + 1, 0xff, 6);
    write_id(panel->edid_id, bytes + 0x08);
    if (panel->edid_maker_id[0]) {
        bytes[0x5d] = 0x0f;
        write_id(panel->edid_maker_id, bytes + 0x68);
    }
    bytes[0x6f] = 0xfe;
    memcpy(bytes + 0x71, panel->edid_text, EDID_TEXT_SIZE - 1);
    for (size_t i = 0; i < EDID_SIZE - 1; i++)
        bytes[EDID_SIZE - 1] = (uint8_t)(bytes[EDID_SIZE - 1] - bytes[i]);
}
