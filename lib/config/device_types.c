#include "config/device_types.h"

#include "base/text.h"
#include "config/device_names.h"
#include "config/reader.h"
#include "inverter/kinds.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* Writes "3", "STEM3" or "DIRECTORY/STEM3" as the last of these. */
static bool numbered_path(const char *text, const char *directory, const char *stem, char *path,
                          size_t size)
{
    const char *name = text_after(text, directory) ?: text;
    const char *number = text_after(name, stem) ?: text;

    return text_is_number(number) && strlen(number) < 7 &&
           text_format(path, size, "%s%s%ld", directory, stem, strtol(number, NULL, 10));
}

bool i2c_bus_path(const char *text, char *path, size_t size)
{
    return numbered_path(text, "/dev/", "i2c-", path, size);
}

const char *line_polarity_word(const char *text)
{
    const char *word = NULL;

    for (const char *at = text; *at; at++)
        if (at > text && strchr(" \t,", at[-1]) && text_after(at, "active"))
            word = at;
    return word;
}

int line_take_polarity(char *text, bool *active_low, struct phrase *why)
{
    const char *word = line_polarity_word(text);

    if (!word)
        return 0;

    const char *level = word + strlen("active");
    level += strspn(level, "-_ ");
    *active_low = strcasecmp(level, "low") == 0;
    if (!*active_low && strcasecmp(level, "high") != 0)
        return phrase_fail(why, "'%.40s' is not a polarity; write active-low, or nothing", word);
    while (word > text && strchr(" \t,", word[-1]))
        word--;
    text[word - text] = '\0';
    return 1;
}

static int parse_line(const struct key *key UNUSED, char *text, void *field, struct phrase *why)
{
    struct line_spec *spec = field;
    const int r = line_take_polarity(text, &spec->active_low, why);

    if (r < 0)
        return r;
    text = reader_unquote(text);
    if (strcasecmp(text, "none") == 0 || strcasecmp(text, "off") == 0)
        return phrase_fail(why, "if the board has no such line, remove the key");

    char *colon = strrchr(text, ':');
    const bool names_chip = text[0] == '/' || text_after(text, "gpiochip");

    if (!colon && !names_chip && !text_is_number(text) && !strchr(text, '"') && *text &&
        TEXT_SET(spec->name, "%s", text))
        return 0;
    if (colon) {
        const char *offset = text_trim(colon + 1);

        *colon = '\0';
        const char *chip = reader_unquote(text);
        if (*chip && !strchr(chip, '"') && text_is_number(offset) && strlen(offset) < 6 &&
            (numbered_path(chip, "/dev/", "gpiochip", spec->chip, sizeof(spec->chip)) ||
             TEXT_SET(spec->chip, "%s", chip))) {
            spec->offset = (uint32_t)strtoul(offset, NULL, 10);
            return 0;
        }
    }
    return phrase_fail(why, "it is not a GPIO; write CHIP:OFFSET, such as gpiochip0:17, or a "
                            "line's name, then optionally active-low");
}

static void print_line(const struct key *key UNUSED, const void *field, FILE *stream)
{
    const struct line_spec *spec = field;
    const char *name = spec->name[0] ? spec->name : spec->chip;
    /* Unless a polarity follows, part of such a name would be read as polarity or quotes. */
    const bool is_awkward = line_polarity_word(name) || device_name_bracketed_polarity(name) ||
                            name[0] == '\'' || (*name && name[strlen(name) - 1] == ',');
    struct phrase advice;

    if (is_awkward || device_name_is_choice(name) || device_name_respell_line(name, &advice))
        fprintf(stream, "\"%s\"", name);
    else
        key_print_text(name, stream);
    if (!spec->name[0])
        fprintf(stream, ":%u", spec->offset);
    if (spec->active_low || is_awkward)
        fputs(spec->active_low ? " active-low" : " active-high", stream);
}

static int parse_line_or_none(const struct key *key, char *text, void *field, struct phrase *why)
{
    if (strcasecmp(text, "off") == 0)
        return phrase_fail(why, "it is not a GPIO; if the card has no enable, write none");
    return strcasecmp(text, "none") == 0 ? 0 : parse_line(key, text, field, why);
}

static void print_line_or_none(const struct key *key, const void *field, FILE *stream)
{
    if (line_is_wired(field))
        print_line(key, field, stream);
    else
        fputs("none", stream);
}

bool key_is_line(const struct key *key)
{
    return key->type == &type_line || key->type == &type_line_or_none;
}

static int parse_i2c_bus(const struct key *key, char *text, void *field, struct phrase *why)
{
    return i2c_bus_path(text, field, key->size) ? 0 : type_text.parse(key, text, field, why);
}

static int parse_pwm_chip(const struct key *key, char *text, void *field, struct phrase *why)
{
    return numbered_path(text, "/sys/class/pwm/", "pwmchip", field, key->size)
               ? 0
               : type_text.parse(key, text, field, why);
}

static void print_name(const struct key *key, const void *field, FILE *stream)
{
    type_text.print(key, field, stream);
}

static void print_i2c_bus(const struct key *key, const void *field, FILE *stream)
{
    if (device_name_bus_number(field))
        fprintf(stream, "\"%s\"", (const char *)field);
    else
        print_name(key, field, stream);
}

static int parse_i2c_address(const struct key *key UNUSED, char *text, void *field,
                             struct phrase *why)
{
    const int r = quantity_parse_byte(text, field, why);
    const unsigned int address = (unsigned int)*(const int64_t *)field;

    if (r < 0)
        return r;
    /* Datasheets print 2Ch as 58h, with the read/write bit. */
    if (address > 0x7f || address == 0x58 || address == 0x59)
        return phrase_fail(why, "that is an 8-bit address; Linux takes the 7-bit one, 0x%02x",
                           address >> 1);
    if (address < 0x08 || address > 0x77)
        return phrase_fail(why, "that address is reserved; most inverters are at 0x2c");
    return 0;
}

static void print_i2c_address(const struct key *key, const void *field, FILE *stream)
{
    type_byte.print(key, field, stream);
}

static int parse_inverter(const struct key *key UNUSED, char *text, void *field, struct phrase *why)
{
    phrase_fail(why, "there is no such driver; use one of");
    for (size_t i = 0; inverter_kinds[i]; i++) {
        if (strcasecmp(text, inverter_kinds[i]->name) == 0) {
            *(const struct inverter_kind **)field = inverter_kinds[i];
            return 0;
        }
        TEXT_ADD(why->text, "%s %s", i ? "," : "", inverter_kinds[i]->name);
    }
    return -EINVAL;
}

static void print_inverter(const struct key *key UNUSED, const void *field, FILE *stream)
{
    fputs((*(const struct inverter_kind *const *)field)->name, stream);
}

static int parse_edid_id(const struct key *key, char *text, void *field, struct phrase *why)
{
    for (char *c = text; *c; c++)
        *c = (char)toupper((unsigned char)*c);

    const size_t letters = MIN(strspn(text, "ABCDEFGHIJKLMNOPQRSTUVWXYZ"), 3);
    const char *product = text + letters + strspn(text + letters, " \t");
    if (letters != 3 || strspn(product, "0123456789ABCDEF") != 4 || product[4])
        return phrase_fail(why, "it is not an EDID id; write it as 'inverterctl identify' does, "
                                "such as LEN 4020");
    text_format(field, key->size, "%.3s %s", text, product);
    return 0;
}

const struct key_type type_line = {parse_line, print_line};
const struct key_type type_line_or_none = {parse_line_or_none, print_line_or_none};
const struct key_type type_i2c_bus = {parse_i2c_bus, print_i2c_bus};
const struct key_type type_i2c_address = {parse_i2c_address, print_i2c_address};
const struct key_type type_pwm_chip = {parse_pwm_chip, print_name};
const struct key_type type_inverter = {parse_inverter, print_inverter};
const struct key_type type_edid_id = {parse_edid_id, print_name};
