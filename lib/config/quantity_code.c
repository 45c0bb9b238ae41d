/* Whole numbers that may be hexadecimal. */
#include "base/text.h"
#include "config/quantity.h"

#include <ctype.h>
#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

/* "0x2c", "2Ch" or "2c". */
static bool scan_hex(const char *text, int64_t *value)
{
    const char *prefixed = text_after(text, "0x");
    const char *digits = prefixed ? prefixed : text;
    const size_t count = strspn(digits, "0123456789abcdefABCDEF");
    const bool suffixed = !prefixed && tolower((unsigned char)digits[count]) == 'h';

    if (count == 0 || count > 8 || digits[count + suffixed])
        return false;
    *value = strtoll(digits, NULL, 16);
    return true;
}

int quantity_parse_code(const char *text, int64_t most, int64_t *value, struct phrase *why)
{
    if (text_is_number(text))
        return quantity_parse(text, (struct quantity_rule){DIMENSION_NONE, {0, most}}, value, why);
    if (!scan_hex(text, value))
        return phrase_fail(why, "'%.40s' is not a code; write it like 600 or 0x258", text);
    return *value > most ? phrase_fail(why, "it is too high; stay in 0-0x%" PRIx64, most) : 0;
}

int quantity_parse_byte(const char *text, int64_t *value, struct phrase *why)
{
    if (!scan_hex(text, value))
        return phrase_fail(why, "it is not a hex byte; write it like 0x2c or 2Ch");

    const long long decimal = text_is_number(text) ? strtoll(text, NULL, 10) : 0;
    if (decimal > 9 && *value <= UINT8_MAX)
        return phrase_fail(why, "it could be hex or decimal; write 0x%s or 0x%02llx", text,
                           decimal);
    if (decimal > 9 && decimal <= UINT8_MAX)
        return phrase_fail(why, "it is decimal; write it in hex, as 0x%02llx", decimal);
    return *value > UINT8_MAX ? phrase_fail(why, "it is over a byte; use 0x00-0xff") : 0;
}

bool quantity_is_marked_hex(const char *text)
{
    return text_after(text, "0x") || (*text && strchr("hH", text[strlen(text) - 1]));
}
