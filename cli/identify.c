/* identify: which profile, if any, each EDID belongs to. */
#include "base/sysfs.h"
#include "base/text.h"
#include "cli.h"
#include "config/match.h"
#include "json.h"

#include <stdlib.h>

static void print_escaped(const char *label, const char *text)
{
    char escaped[2048];

    printf("%s%s\n", label, text_escape(escaped, sizeof(escaped), text));
}

static const char *maker_of(const struct edid *edid, char maker[4])
{
    text_format(maker, 4, "%.3s", edid->maker_id[0] ? edid->maker_id : edid->id);
    return maker;
}

static const char *connector_of(const struct dump_origin *origin)
{
    return origin->connector[0] ? origin->connector : NULL;
}

static void add_edid(struct json *json, const struct dump *dump, size_t index,
                     const struct match *match)
{
    const struct edid *edid = &dump->edids[index];
    char maker[4];

    json_text(json, "panel", match->panel ? match->panel->id : NULL);
    json_text(json, "id", edid->id);
    json_text(json, "maker", maker_of(edid, maker));
    json_text(json, "model", edid->text_count > 0 ? edid_model(edid) : NULL);
    json_text(json, "reason", match->reason.text);
    json_text(json, "nearest", match->nearest ? match->nearest->id : NULL);
    json_text(json, "table",
              edid->table == TABLE_NONE     ? NULL
              : edid->table == TABLE_RISING ? "rising"
                                            : "falling");
    json_open(json, "table_codes", '[');
    for (size_t i = 0; i < DELL_TABLE_LENGTH && edid->table != TABLE_NONE; i++)
        json_number(json, NULL, edid->codes[i]);
    json_close(json, ']');
    json_text(json, "connector", connector_of(&dump->origins[index]));
}

static void add_problem(struct json *json, const char *problem, const struct dump_origin *origin)
{
    json_text(json, "panel", NULL);
    json_text(json, "error", problem);
    json_text(json, "connector", connector_of(origin));
}

/* The line describes the first EDID that matches, or else the first. The rest are its "others". */
static void print_json(const char *file, const struct dump *dump, const struct match *matches,
                       const char *problem)
{
    struct json json = {0};
    size_t first = 0;

    for (size_t i = dump->count; i-- > 0;)
        first = matches[i].panel ? i : first;
    json_open(&json, NULL, '{');
    json_text(&json, "file", file);
    if (dump->count == 0)
        add_problem(&json, problem, &dump->damaged[0]);
    else
        add_edid(&json, dump, first, &matches[first]);

    json_open(&json, "others", '[');
    for (size_t i = 0; i < dump->count + dump->damaged_count; i++) {
        if (i == first)
            continue;
        json_open(&json, NULL, '{');
        if (i < dump->count)
            add_edid(&json, dump, i, &matches[i]);
        else
            add_problem(&json, dump->damaged[i - dump->count].problem,
                        &dump->damaged[i - dump->count]);
        json_close(&json, '}');
    }
    json_close(&json, ']');
    json_close(&json, '}');
}

/* An example value could be left in by mistake, so what is unknown has none. */
static void print_draft(const struct panel *panel)
{
    print_escaped("\n# A start for inverterd.conf; 'inverterctl setup' asks for the rest.\n"
                  "# An EDID says nothing of the card or the wiring, so fill those in below.\n"
                  "[display lcd]\npanel = ",
                  panel->id);
    if (!panel->card.inverter.kind)
        puts("# The card's driver; see DRIVERS in inverterd.conf(5).\n# inverter =");
    if (panel->card.rated_ua.max == 0)
        puts(
            "# From the card's datasheet, not the panel's. Never guess it: the limits rest on it.\n"
            "# rated_current =");
    puts("# For an SMBus card: its adapter, from 'i2cdetect -l', and its address.\n"
         "# i2c_bus =\n# i2c_address =\n"
         "# The lines that you have wired, from 'gpioinfo'.\n"
         "# vdd_gpio =\n# video_gpio =\n# lamp_gpio =");
}

static void print_match(const struct match *match)
{
    const struct edid *edid = match->edid;
    char maker[4], line[512];

    printf("  Maker     %s (id %s)\n", maker_of(edid, maker), edid->id);
    TEXT_SET(line, "%s (%ux%u)", edid->text_count > 0 ? edid_model(edid) : "not given", edid->width,
             edid->height);
    print_escaped("  Model     ", line);
    if (edid->table != TABLE_NONE) {
        fputs("  Table    ", stdout);
        for (size_t i = 0; i < DELL_TABLE_LENGTH; i++)
            printf(" %02x", edid->codes[i]);
        puts(edid->table == TABLE_RISING ? ": rising, so 0xff is brightest (polarity = normal)"
                                         : ": falling, so 0x00 is brightest (polarity = inverted)");
    }
    TEXT_SET(line, "%s: %s", match->panel ? match->panel->id : "none", match->reason.text);
    print_escaped("  Profile   ", line);
    if (match->nearest) {
        TEXT_SET(line,
                 "%s, which is not chosen: it is another revision or make, with its own limits. "
                 "Do not use it for this panel",
                 match->nearest->id);
        print_escaped("  Nearest   ", line);
    }
    if (match->panel)
        print_draft(match->panel);
    else
        puts("  Next      with this panel's datasheet at hand, run 'inverterctl setup'");
}

static void print_text(const char *file, const struct dump *dump, const struct match *matches)
{
    for (size_t i = 0; i < dump->count; i++) {
        if (i > 0)
            putchar('\n');
        print_escaped("", file);
        if (connector_of(&dump->origins[i]))
            print_escaped("  Connector ", dump->origins[i].connector);
        print_match(&matches[i]);
    }
}

/* Whatever of the file is not in the result. It fails the command only if nothing is. */
static void print_problems(const char *file, const struct dump *dump, const char *problem)
{
    if (problem && dump->damaged_count == 0)
        cli_fail(0, "%s: %s", file, problem);
    for (size_t i = 0; i < dump->damaged_count; i++) {
        const struct dump_origin *origin = &dump->damaged[i];

        cli_fail(0, "%s: %s%s%s", file, origin->connector, connector_of(origin) ? ": " : "",
                 origin->problem);
    }
    if (dump->has_more)
        cli_fail(0, "%s: only its first %d EDIDs are shown; split the file", file, DUMP_EDIDS_MAX);
}

static int identify(const struct cli *cli, const struct panel_list *profiles, const char *file)
{
    struct dump dump;
    struct match matches[DUMP_EDIDS_MAX] = {0};
    const char *problem = dump_read(&dump, text_equal(file, "-") ? "/dev/stdin" : file);

    for (size_t i = 0; i < dump.count; i++)
        matches[i] = match_find(profiles, &dump.edids[i], 1);
    if (cli->json)
        print_json(file, &dump, matches, problem);
    else
        print_text(file, &dump, matches);
    print_problems(file, &dump, problem);
    return problem ? EXIT_FAILURE : EXIT_SUCCESS;
}

static int identify_connectors(const struct cli *cli, const struct panel_list *profiles)
{
    CLEANUP(globfree) glob_t files = {0};
    int status = -1;

    sysfs_glob("/sys/class/drm/card*-*/edid", &files);
    for (size_t i = 0; i < files.gl_pathc; i++) {
        FILE *file = fopen(files.gl_pathv[i], "re");
        const bool is_empty = file && fgetc(file) == EOF;

        if (file)
            fclose(file);
        if (!is_empty)
            status = identify(cli, profiles, files.gl_pathv[i]) | MAX(status, 0);
    }
    return status >= 0
               ? status
               : cli_fail(EXIT_FAILURE, "no connector in /sys/class/drm has an EDID; give a "
                                        "file, such as the output of 'i2cdump -y BUS 0x50 b'");
}

int command_identify(struct cli *cli)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    int status =
        panel_list_init(&profiles, cli->panel_dir, &report) < 0 ? EXIT_FAILURE : EXIT_SUCCESS;

    report_print(&report, stderr);
    if (cli->count == 0)
        return status | identify_connectors(cli, &profiles);
    for (size_t i = 0; i < cli->count; i++) {
        if (i > 0 && !cli->json)
            putchar('\n');
        status |= identify(cli, &profiles, cli->arguments[i]);
    }
    return status;
}
