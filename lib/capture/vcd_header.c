/* The header of a dump: its timescale, its sample rate, its scopes and its channels. */
#include "base/decode.h"
#include "base/text.h"
#include "capture/vcd_words.h"

#include <ctype.h>
#include <stdlib.h>
#include <strings.h>

#define COUNT_MAX 1000000

struct header {
    struct vcd_reader reader;
    struct vcd *vcd;
    size_t scope;
};

int64_t vcd_parse_rate(const char *text)
{
    static const char prefixes[] = "kmg";
    static const char *const units[] = {"", "Hz", "S/s", "Sa/s", "sps"};
    double hz = 0, place = 1;

    for (; isdigit((unsigned char)*text) && hz < 1e12; text++)
        hz = hz * 10 + (*text - '0');
    if (*text == '.')
        for (text++; isdigit((unsigned char)*text); text++)
            hz += (*text - '0') * (place /= 10);
    text += strspn(text, " ");

    const char *prefix = *text ? strchr(prefixes, tolower((unsigned char)*text)) : NULL;
    for (const char *power = prefixes; prefix && power <= prefix; power++)
        hz *= 1000;
    for (size_t i = 0; i < ARRAY_SIZE(units); i++)
        if (strcasecmp(text + (prefix != NULL), units[i]) == 0 && hz >= 1 && hz <= 1e12)
            return (int64_t)(hz + 1e-3);
    return 0;
}

/* Takes the digits that start a word. Returns 0 if there are none, or if they pass COUNT_MAX. */
static uint32_t take_count(struct vcd_word *word)
{
    uint32_t count = 0;

    for (; word->length > 0 && isdigit((unsigned char)*word->text); word->text++, word->length--)
        if ((count = count * 10 + (uint32_t)(*word->text - '0')) > COUNT_MAX)
            return 0;
    return count;
}

/* Takes the first word of a section's contents, and leaves the rest. */
static struct vcd_word take_word(struct vcd_word *contents)
{
    if (contents->length == 0)
        return *contents;

    const char *end = contents->text + contents->length;
    struct vcd_reader reader = {.at = contents->text};
    const struct vcd_word word = vcd_next(&reader);
    const char *rest = reader.at < end ? vcd_next(&reader).text : end;

    *contents = (struct vcd_word){rest, (size_t)(end - rest)};
    return word;
}

/* Makes room for one more item, in an array whose size is a power of two. */
static void *grow(void *items, size_t count, size_t size)
{
    return count & (count - 1) ? items : reallocarray(items, MAX(2 * count, 1), size);
}

static int read_timescale(struct header *header, struct vcd_word contents)
{
    static const struct {
        const char *name;
        struct vcd_time length;
    } units[] = {
        {"s", {1000000000, 0}}, {"ms", {1000000, 0}}, {"us", {1000, 0}}, {"\xc2\xb5s", {1000, 0}},
        {"ns", {1, 0}},         {"ps", {0, 1000}},    {"fs", {0, 1}},
    };
    struct vcd_word rest = contents;
    const int64_t count = take_count(&rest);
    const struct vcd_word unit = take_word(&rest);

    for (size_t i = 0; i < ARRAY_SIZE(units) && count > 0 && rest.length == 0; i++) {
        const int64_t fs = count * units[i].length.fs;

        if (unit.length == strlen(units[i].name) &&
            strncasecmp(unit.text, units[i].name, unit.length) == 0) {
            header->vcd->tick =
                (struct vcd_time){count * units[i].length.ns + fs / FS_PER_NS, fs % FS_PER_NS};
            return 0;
        }
    }
    return report_error(vcd_at(&header->reader, contents), -EINVAL,
                        "the timescale '%.*s' is not a whole number of s, ms, us, ns, ps or fs",
                        QUOTED(contents));
}

/* sigrok and DSView write "Acquisition with 3/8 channels at 24 MHz". */
static int read_comment(struct header *header, struct vcd_word contents)
{
    char rate[48];

    if (!vcd_is(take_word(&contents), "Acquisition"))
        return 0;
    while (contents.length > 0 && !vcd_is(take_word(&contents), "at"))
        continue;
    TEXT_SET(rate, "%.*s", QUOTED(contents));
    header->vcd->rate_hz = vcd_parse_rate(rate);
    return 0;
}

static int read_scope(struct header *header, struct vcd_word contents)
{
    struct vcd *vcd = header->vcd;
    struct vcd_scope *scopes = grow(vcd->scopes, vcd->scope_count, sizeof(*scopes));
    const struct vcd_word kind = take_word(&contents);

    if (!scopes)
        return -ENOMEM;
    vcd->scopes = scopes;
    scopes[vcd->scope_count] = (struct vcd_scope){contents.length ? contents : kind, header->scope};
    header->scope = vcd->scope_count++;
    return 0;
}

static int read_upscope(struct header *header, struct vcd_word contents UNUSED)
{
    if (header->scope != VCD_NO_SCOPE)
        header->scope = header->vcd->scopes[header->scope].parent;
    return 0;
}

static int read_var(struct header *header, struct vcd_word contents)
{
    struct vcd *vcd = header->vcd;
    struct vcd_word name = contents;
    const struct vcd_word kind = take_word(&name);
    struct vcd_word size = take_word(&name);
    const struct vcd_word code = take_word(&name);
    const uint32_t width = take_count(&size);
    const bool has_bits = !vcd_is(kind, "real") && !vcd_is(kind, "string");

    if (code.length == 0 || size.length > 0 || (width == 0 && has_bits) ||
        memmem(name.text, name.length, "$var ", strlen("$var ")))
        return report_error(vcd_at(&header->reader, contents), -EINVAL,
                            "'%.*s' is not a channel's type, width, code and name",
                            QUOTED(contents));

    struct vcd_channel *channels = grow(vcd->channels, vcd->channel_count, sizeof(*channels));
    if (!channels)
        return -ENOMEM;
    vcd->channels = channels;
    channels[vcd->channel_count++] = (struct vcd_channel){
        .name = name.length ? name : code,
        .code = code,
        .scope = header->scope,
        .width = has_bits ? width : 0,
    };
    return 0;
}

static int read_sections(struct header *header)
{
    static const struct {
        const char *keyword;
        int (*read)(struct header *header, struct vcd_word contents);
    } sections[] = {
        {"$var", read_var},         {"$scope", read_scope},         {"$upscope", read_upscope},
        {"$comment", read_comment}, {"$timescale", read_timescale},
    };
    struct vcd_word word, contents;

    /* sigrok-cli may print a line of its own first, such as "META samplerate: 1000". */
    do
        word = vcd_next(&header->reader);
    while (word.length > 0 && *word.text != '$');

    for (; *word.text == '$'; word = vcd_next(&header->reader)) {
        int r = vcd_section(&header->reader, word, &contents);

        for (size_t i = 0; i < ARRAY_SIZE(sections) && r >= 0; i++)
            if (vcd_is(word, sections[i].keyword))
                r = sections[i].read(header, contents);
        if (r < 0 || vcd_is(word, "$enddefinitions"))
            return r;
    }
    if (word.length > 0)
        return report_error(vcd_at(&header->reader, word), -EINVAL,
                            "'%.*s' does not belong in the header of a VCD", QUOTED(word));
    return report_error(header->reader.report, -EINVAL,
                        "it has no $enddefinitions, so it is not a whole VCD; export the capture "
                        "as a value change dump");
}

static int index_codes(struct vcd *vcd)
{
    for (vcd->slots = 1; vcd->slots < 2 * vcd->channel_count;)
        vcd->slots *= 2;
    vcd->by_code = calloc(vcd->slots, sizeof(const struct vcd_channel *));
    if (!vcd->by_code)
        return -ENOMEM;
    for (size_t i = 0; i < vcd->channel_count; i++)
        vcd->by_code[vcd_slot(vcd, vcd->channels[i].code)] = &vcd->channels[i];
    return 0;
}

static int read_header(struct vcd *vcd, struct report *report)
{
    struct header header = {.reader = {vcd, vcd->text, report}, .vcd = vcd, .scope = VCD_NO_SCOPE};
    const int r = read_sections(&header);

    if (r < 0)
        return r;
    if (vcd->tick.ns == 0 && vcd->tick.fs == 0)
        return report_error(report, -EINVAL, "it has no $timescale, so its times have no unit");
    if (vcd->channel_count == 0)
        return report_error(report, -EINVAL, "it has no channels");
    vcd->changes = header.reader.at;
    return index_codes(vcd);
}

int vcd_init(struct vcd *vcd, const char *path, const char *data, size_t size,
             struct report *report)
{
    *vcd = (struct vcd){.path = path};
    report_at(report, path, 0);
    if (size == 0)
        return report_error(report, -EINVAL, "it is empty");
    if (size > VCD_SIZE_MAX)
        return report_error(report, -EFBIG, VCD_TOO_LARGE);

    int r = decode_text(data, size, &vcd->text);
    if (r == -EILSEQ)
        return report_error(report, r,
                            "it is not text, so it is not a VCD; export the capture as a value "
                            "change dump, as 'sigrok-cli -i FILE.sr -O vcd' does");
    if (r >= 0)
        r = read_header(vcd, report);
    return r == -ENOMEM ? report_error(report, r, "out of memory") : r;
}

void vcd_deinit(struct vcd *vcd)
{
    free(vcd->text);
    free(vcd->scopes);
    free(vcd->channels);
    free((void *)vcd->by_code);
    *vcd = (struct vcd){0};
}
