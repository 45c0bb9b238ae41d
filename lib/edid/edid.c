#include "edid/edid.h"

#include "base/text.h"

#include <string.h>

#define VERSION_AT 0x12
#define DESCRIPTORS_AT 0x36
#define DESCRIPTOR_SIZE 18
#define PAYLOAD_AT 5
#define EXTENSIONS_AT 0x7e
#define EXTENSIONS_LIKELY_MAX 3
#define TAG_LENOVO 0x0f
#define TAG_NAME 0xfc
#define TAG_RANGES 0xfd
#define TAG_TEXT 0xfe

/* Three letters of five bits each, and a little-endian product code. */
static bool read_id(const uint8_t bytes[4], char id[EDID_ID_SIZE])
{
    const unsigned int letters = (unsigned int)bytes[0] << 8 | bytes[1];

    text_format(id, EDID_ID_SIZE, "%c%c%c %02X%02X", '@' + (letters >> 10 & 31),
                '@' + (letters >> 5 & 31), '@' + (letters & 31), bytes[3], bytes[2]);
    return letters != 0;
}

static void read_text(struct edid *edid, const uint8_t *payload)
{
    char text[EDID_TEXT_SIZE] = "";

    for (size_t i = 0; i < EDID_TEXT_SIZE - 1 && payload[i] != '\n'; i++)
        text[i] = (char)(payload[i] ?: ' ');
    const char *trimmed = text_trim(text);
    if (*trimmed)
        text_format(edid->texts[edid->text_count++], EDID_TEXT_SIZE, "%s", trimmed);
}

/* Dell keeps eight brightness codes where the last descriptor's text would be. */
static enum dell_table read_table(const uint8_t *codes)
{
    bool rising = true, falling = true, could_be_text = true;

    for (size_t i = 0; i < DELL_TABLE_LENGTH; i++) {
        rising = rising && (i == 0 || codes[i] > codes[i - 1]);
        falling = falling && (i == 0 || codes[i] < codes[i - 1]);
        could_be_text = could_be_text && codes[i] >= '\n' && codes[i] <= '~';
    }
    return could_be_text ? TABLE_NONE
           : rising      ? TABLE_RISING
           : falling     ? TABLE_FALLING
                         : TABLE_NONE;
}

static void read_descriptor(struct edid *edid, const uint8_t *descriptor, bool is_last)
{
    const uint8_t tag = descriptor[3], *payload = descriptor + PAYLOAD_AT;

    if (descriptor[0] || descriptor[1]) {
        if (edid->width == 0) {
            edid->width = (uint16_t)(descriptor[2] | (descriptor[4] & 0xf0) << 4);
            edid->height = (uint16_t)(descriptor[5] | (descriptor[7] & 0xf0) << 4);
        }
        return;
    }
    if (tag == TAG_TEXT && is_last)
        edid->table = read_table(payload);
    if (tag == TAG_TEXT && is_last && edid->table != TABLE_NONE)
        memcpy(edid->codes, payload, DELL_TABLE_LENGTH);
    /* An SPWG panel's last descriptor is never text. Its byte 8 counts the LVDS links: 1 or 2. */
    else if ((tag == TAG_TEXT || tag == TAG_NAME) &&
             !(is_last && (payload[8] == 1 || payload[8] == 2)))
        read_text(edid, payload);
    if (tag == TAG_LENOVO && text_after(edid->id, "LEN") && !read_id(payload + 9, edid->maker_id))
        edid->maker_id[0] = '\0';
}

const char *edid_parse(struct edid *edid, const uint8_t bytes[EDID_SIZE])
{
    uint8_t sum = 0;

    memset(edid, 0, sizeof(*edid));
    if (memcmp(bytes, EDID_HEADER, sizeof(EDID_HEADER) - 1) != 0)
        return "it does not start with an EDID header";
    for (size_t i = 0; i < EDID_SIZE; i++)
        sum = (uint8_t)(sum + bytes[i]);
    if (sum != 0)
        return "the EDID is damaged: its checksum is wrong";

    read_id(bytes + 8, edid->id);
    for (size_t i = 0; i < EDID_DESCRIPTORS; i++)
        read_descriptor(edid, bytes + DESCRIPTORS_AT + i * DESCRIPTOR_SIZE,
                        i == EDID_DESCRIPTORS - 1);
    return NULL;
}

/*
 * Whether it is a plausible detailed timing. The front porch and the sync pulse must each fit in
 * the horizontal blanking. Their sum need not, since in real panels it does not always.
 */
static bool is_timing(const uint8_t *descriptor)
{
    const int blank_pixels = descriptor[3] | (descriptor[4] & 0x0f) << 8;

    return descriptor[4] >> 4 && (descriptor[5] || descriptor[7] >> 4) && descriptor[9] &&
           MAX(descriptor[8], descriptor[9]) <= blank_pixels;
}

/* Timings come first, then tagged descriptors. Old EDIDs fill an unused one with 01. */
static bool descriptors_are_in_order(const uint8_t *descriptor)
{
    bool has_tagged = false;

    for (size_t i = 0; i < EDID_DESCRIPTORS; i++, descriptor += DESCRIPTOR_SIZE) {
        if (descriptor[0] == 1 && memcmp(descriptor, descriptor + 1, DESCRIPTOR_SIZE - 1) == 0)
            continue;
        if (descriptor[0] || descriptor[1]) {
            if (has_tagged || !is_timing(descriptor))
                return false;
        } else if (descriptor[2] || (descriptor[4] && descriptor[3] != TAG_RANGES)) {
            return false;
        } else {
            has_tagged = true;
        }
    }
    return true;
}

bool edid_is_in_order(const uint8_t bytes[EDID_SIZE])
{
    static const uint8_t padding[16];

    return bytes[VERSION_AT] == 1 && descriptors_are_in_order(bytes + DESCRIPTORS_AT) &&
           bytes[EXTENSIONS_AT] <= EXTENSIONS_LIKELY_MAX &&
           memcmp(bytes + EDID_SIZE - sizeof(padding), padding, sizeof(padding)) != 0;
}

const char *edid_model(const struct edid *edid)
{
    return edid->text_count > 0 ? edid->texts[edid->text_count - 1] : "";
}
