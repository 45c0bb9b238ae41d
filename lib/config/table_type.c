#include "config/table_type.h"

#include "base/text.h"
#include "core/scale.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#define USE_ONE_BASE "write every code with 0x, or every code in decimal"

/* The first number of each point, as it is written. */
struct written_points {
    const char *x[POINTS_MAX];
};

static int parse_point(const struct key *key, const char *left, const char *right,
                       struct point *point, struct phrase *why)
{
    const struct quantity_rule percent = {DIMENSION_FRACTION, {0, PPM_FULL}};
    int64_t x = 0, y = 0;

    if (!right)
        return phrase_fail(why, "'%.40s' is not a point; write each like %s", left, key->hint);
    int r = quantity_parse(right, percent, &y, why);
    if (r >= 0)
        r = key->rule.dimension == DIMENSION_NONE
                ? quantity_parse_code(left, key->rule.valid.max, &x, why)
                : quantity_parse(left, key->rule, &x, why);
    *point = (struct point){(int32_t)x, (int32_t)y};
    return r;
}

/* Plain digits are decimal. Beside "0x80" that draws a warning, and beside a bare "ff" an error. */
static int check_bases(const struct points *points, const struct written_points *written,
                       struct phrase *why)
{
    const char *digits = NULL;
    bool has_marked_hex = false, has_bare_hex = false;

    for (size_t i = 0; i < points->count; i++) {
        if (quantity_is_marked_hex(written->x[i]))
            has_marked_hex = true;
        else if (!text_is_number(written->x[i]))
            has_bare_hex = true;
        else if (!digits && points->at[i].x > 9)
            digits = written->x[i];
    }
    if (digits && has_bare_hex)
        return phrase_fail(why, "'%s' could be hex or decimal; " USE_ONE_BASE, digits);
    if (!digits || !has_marked_hex)
        return 0;
    phrase_fail(
        why,
        "'%s' is read as decimal, which is 0x%02lx, although other codes are hex; " USE_ONE_BASE,
        digits, strtoul(digits, NULL, 10));
    return PARSE_DOUBTFUL;
}

/* A table may rise or fall throughout. Any other order suggests a mistyped point. */
static int check_order(const struct points *points, const struct written_points *written,
                       struct phrase *why)
{
    const struct point *at = points->at;

    for (size_t i = 2; i < points->count; i++) {
        if ((at[i].x > at[i - 1].x) == (at[1].x > at[0].x))
            continue;
        phrase_fail(why, "the points are out of order at '%.40s', and have been sorted; check them",
                    written->x[i]);
        return PARSE_DOUBTFUL;
    }
    return 0;
}

/* Reads the points in the order in which they are written. */
static int parse_points(const struct key *key, char *text, struct points *points,
                        struct written_points *written, struct phrase *why)
{
    int result = 0;

    for (size_t i = 0; *text; i++) {
        /* A comma between two digits is part of a number. */
        char *end = text;
        while (*end && (*end != ',' || (end > text && isdigit((unsigned char)end[-1]) &&
                                        isdigit((unsigned char)end[1]))))
            end++;
        char *next = *end ? end + 1 : end;
        *end = '\0';

        if (i == POINTS_MAX)
            return phrase_fail(why, "it has too many points; keep %d at most", POINTS_MAX);
        written->x[i] = text_trim(strsep(&text, ":"));
        const int r = parse_point(key, written->x[i], text, &points->at[points->count++], why);
        if (r < 0)
            return r;
        if (r == PARSE_DOUBTFUL && i > 0 && points->at[i].x <= points->at[i - 1].x) {
            const struct phrase doubt = *why;

            return phrase_fail(why, "'%.40s' is out of order, since %s", written->x[i], doubt.text);
        }
        result = MAX(result, r);
        text = next;
    }
    return result;
}

static int by_x(const void *left, const void *right)
{
    return ((const struct point *)left)->x - ((const struct point *)right)->x;
}

static int parse_table(const struct key *key, char *text, void *field, struct phrase *why)
{
    struct points *points = field;
    struct written_points written = {0};
    int r = parse_points(key, text, points, &written, why);

    if (r == 0 && key->rule.dimension == DIMENSION_NONE)
        r = check_bases(points, &written, why);
    if (r == 0)
        r = check_order(points, &written, why);
    if (r < 0)
        return r;

    qsort(points->at, points->count, sizeof(points->at[0]), by_x);
    for (size_t i = 1; i < points->count; i++)
        if (points->at[i].x == points->at[i - 1].x)
            return phrase_fail(why, "%d is given twice; remove one", points->at[i].x);
    return points->count < 2 ? phrase_fail(why, "it has one point; give at least two") : r;
}

static void print_table(const struct key *key, const void *field, FILE *stream)
{
    const struct points *points = field;

    for (size_t i = 0; i < points->count; i++)
        fprintf(stream, "%s%s: %s", i ? ", " : "",
                quantity_format(points->at[i].x, key->rule.dimension).text,
                quantity_format(points->at[i].y, DIMENSION_FRACTION).text);
}

const struct key_type type_percent_table = {parse_table, print_table, ", "};
