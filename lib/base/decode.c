#include "base/decode.h"

#include "base/cleanup.h"
#include "base/text.h"

#include <string.h>

#define BYTE_ORDER_MARK 0xfeff
#define REPLACEMENT 0xfffd
#define DOS_END_OF_FILE 0x1a

struct encoding {
    size_t width;
    bool big_endian;
};

/* Our files start with ASCII, so with no mark the first character's zeros give the encoding. */
static struct encoding detect(const uint8_t *data, size_t size)
{
    if (size >= 4 && memcmp(data, "\xff\xfe\0\0", 4) == 0)
        return (struct encoding){4, false};
    if (size >= 4 && memcmp(data, "\0\0\xfe\xff", 4) == 0)
        return (struct encoding){4, true};
    if (size >= 2 && ((data[0] == 0xff && data[1] == 0xfe) || data[1] == 0))
        return (struct encoding){2, false};
    if (size >= 2 && ((data[0] == 0xfe && data[1] == 0xff) || data[0] == 0))
        return (struct encoding){2, true};
    return (struct encoding){1, false};
}

static size_t read_unit(const uint8_t *data, size_t size, struct encoding encoding,
                        uint32_t *character)
{
    if (encoding.width == 1) {
        char bytes[5] = {0};

        memcpy(bytes, data, MIN(size, 4));
        const size_t length = text_decode_utf8(bytes, character);
        return MAX(length, 1);
    }

    *character = 0;
    for (size_t i = 0; i < encoding.width; i++)
        *character = *character << 8 | data[encoding.big_endian ? i : encoding.width - 1 - i];
    return encoding.width;
}

static size_t read_character(const uint8_t *data, size_t size, struct encoding encoding,
                             uint32_t *c)
{
    size_t length = read_unit(data, size, encoding, c);
    uint32_t low = 0;

    if (encoding.width == 2 && size >= 4 && (*c & 0xfc00) == 0xd800 &&
        read_unit(data + 2, 2, encoding, &low) && (low & 0xfc00) == 0xdc00) {
        *c = 0x10000 + ((*c & 0x3ff) << 10 | (low & 0x3ff));
        length = 4;
    }
    if (*c > 0x10ffff || (*c >= 0xd800 && *c <= 0xdfff))
        *c = REPLACEMENT;
    return length;
}

/* Undoes what word processors do. The values from 91h to 97h are Windows-1252's. */
static uint32_t plain(uint32_t c)
{
    if (c == 0xa0 || (c >= 0x2000 && c <= 0x200a) || c == 0x202f || c == 0x3000)
        return ' ';
    if ((c >= 0x2010 && c <= 0x2015) || c == 0x2212 || c == 0x96 || c == 0x97)
        return '-';
    if (c == 0x2018 || c == 0x2019 || c == 0x91 || c == 0x92)
        return '\'';
    if ((c >= 0x201c && c <= 0x201e) || c == 0x93 || c == 0x94)
        return '"';
    return c;
}

static char *write_utf8(char *out, uint32_t c)
{
    const int following = (c >= 0x80) + (c >= 0x800) + (c >= 0x10000);

    *out++ = (char)(following ? 0xff80U >> following | c >> 6 * following : c);
    for (int i = following - 1; i >= 0; i--)
        *out++ = (char)(0x80 | (c >> 6 * i & 0x3f));
    return out;
}

int decode_text(const char *data, size_t size, char **text)
{
    const uint8_t *bytes = (const uint8_t *)data;
    const struct encoding encoding = detect(bytes, size);
    CLEANUP(freep) char *buffer = malloc(2 * size + 1);
    char *out = buffer;
    uint32_t previous = 0;

    if (!buffer)
        return -ENOMEM;
    if (size % encoding.width != 0)
        return -EILSEQ;
    for (size_t at = 0; at < size;) {
        uint32_t c;

        at += read_character(bytes + at, size - at, encoding, &c);
        /* ESC is allowed, since terminal captures contain it. Messages print it as \x1b. */
        if (c < '\a')
            return -EILSEQ;

        const bool dropped = c == BYTE_ORDER_MARK || c == 0x200b || c == DOS_END_OF_FILE ||
                             (c == '\n' && previous == '\r');
        if (!dropped)
            out = write_utf8(out, c == '\r' ? '\n' : plain(c));
        previous = c;
    }
    *out = '\0';
    *text = TAKE(buffer);
    return 0;
}
