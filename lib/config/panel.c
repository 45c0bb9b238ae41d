/* What a profile may say, and the checks on it. */
#include "config/panel.h"

#include "base/text.h"
#include "config/comment.h"
#include "config/device_types.h"
#include "config/entry.h"

#include <assert.h>
#include <string.h>

/* A window narrower than this cannot be met from a general-purpose kernel. */
#define WINDOW_MIN_US 10000

#define AT(member) KEY_FIELD(struct panel, member)
#define DELAY_MS(most) .rule = {DIMENSION_TIME, {0, (most)*INT64_C(1000)}}, .flags = KEY_REQUIRED

/* clang-format off */
const struct key panel_keys[] = {
    {"model", &type_label, AT(model), .flags = KEY_REQUIRED},
    {"lamp_current", &type_range, AT(lamp_ua), .rule = {DIMENSION_CURRENT, {500, 30000}},
     .flags = KEY_REQUIRED},
    {"min_duty", &type_quantity, AT(min_duty_ppm), .rule = {DIMENSION_FRACTION, {0, PPM_FULL}}},
    {"lamp_frequency", &type_range, AT(lamp_frequency_hz),
     .rule = {DIMENSION_FREQUENCY, {10000, 200000}}},
    {"ignition_voltage", &type_quantity, AT(ignition_v), .rule = {DIMENSION_VOLTAGE, {100, 5000}}},
    {"lamp_voltage", &type_quantity, AT(lamp_v), .rule = {DIMENSION_VOLTAGE, {100, 5000}}},
    {"luminance", &type_quantity, AT(luminance_nits), .rule = {DIMENSION_LUMINANCE, {10, 5000}},
     .flags = KEY_REQUIRED},
    {"luminance_current", &type_quantity, AT(luminance_ua), .rule = {DIMENSION_CURRENT, {500, 30000}},
     .fallback = "6 mA"},
    {"lamp_life", &type_quantity, AT(life_h), .rule = {DIMENSION_LIFE, {1000, 500000}},
     .flags = KEY_REQUIRED},
    {"on_off_cycles", &type_quantity, AT(cycles), .rule = {DIMENSION_NONE, {1000, 900000}}},
    {"temperature", &type_range, AT(temperature_mc),
     .rule = {DIMENSION_TEMPERATURE, {-60000, 125000}}, .flags = KEY_REQUIRED},
    {"t1", &type_quantity, AT(timing.t1_us), DELAY_MS(100)},
    {"t2", &type_range, AT(timing.t2_us), DELAY_MS(2000)},
    {"t2_after_rise", &type_switch, AT(timing.t2_after_rise)},
    {"t3", &type_range, AT(timing.t3_us), .rule = {DIMENSION_TIME, {0, INT64_MAX}},
     .flags = KEY_REQUIRED},
    {"t4", &type_quantity, AT(timing.t4_us), DELAY_MS(10000)},
    {"t5", &type_quantity, AT(timing.t5_us), DELAY_MS(10000)},
    {"t6", &type_quantity, AT(timing.t6_us), DELAY_MS(2000)},
    {"t7", &type_quantity, AT(timing.t7_us), DELAY_MS(1000)},
    {"edid_id", &type_edid_id, AT(edid_id)},
    {"edid_maker_id", &type_edid_id, AT(edid_maker_id)},
    {"edid_text", &type_label, AT(edid_text)},
    {"assumed", &type_word, AT(assumed)},
    {0},
};
/* clang-format on */
static_assert(ARRAY_SIZE(panel_keys) <= KEYS_MAX, "raise KEYS_MAX");

struct panel_reader {
    struct reader reader;
    struct panel *panel;
    struct section section;
    bool in_section;
};

static void on_section(struct reader *reader, char *header)
{
    struct panel_reader *self = CONTAINER_OF(reader, struct panel_reader, reader);
    struct panel *panel = self->panel;
    struct nearest nearest = {.word = header};

    nearest_offer(&nearest, "panel");
    nearest_offer(&nearest, "inverter");
    if (!nearest.best)
        report_error(reader->report, 0,
                     "unknown section [%s]; a profile has only [panel] and [inverter]", header);
    else if (nearest.distance > 0)
        report_error(reader->report, 0, "unknown section [%s]; did you mean [%s]?", header,
                     nearest.best);

    /* Read on as if the header were right, to find the mistakes below it too. */
    if (nearest.best ? text_equal(nearest.best, "panel") : !self->in_section)
        self->section =
            (struct section){.keys = panel_keys, .object = panel, .lines = &panel->lines};
    else
        self->section = (struct section){.keys = settings_keys,
                                         .object = &panel->card,
                                         .lines = &panel->card.lines,
                                         .only_flags = KEY_CARD};
    self->section.manual = "inverterd-panel(5)";
    self->in_section = true;
    comment_check(reader, &self->section, NULL, NULL);
}

static void on_entry(struct reader *reader, char *key, char *value)
{
    const struct panel_reader *self = CONTAINER_OF(reader, struct panel_reader, reader);

    if (self->in_section)
        entry_set(reader, &self->section, key, value);
    else
        report_error(reader->report, 0, "%s is outside any section; put [panel] above it", key);
}

static void report_key(const struct panel *panel, const char *key, const char *problem,
                       struct report *report)
{
    report_at(report, panel->path, panel->lines.of[key_index(panel_keys, key)]);
    report_error(report, 0, "%s %s", key, problem);
}

static void check_assumed(const struct panel *panel, struct report *report)
{
    char list[sizeof(panel->assumed)], *rest = NULL;

    TEXT_SET(list, "%s", panel->assumed);
    report_at(report, panel->path, panel->lines.of[key_index(panel_keys, "assumed")]);
    for (char *word = strtok_r(list, ", \t", &rest); word; word = strtok_r(NULL, ", \t", &rest)) {
        struct nearest nearest = {.word = word};

        for (const struct key *key = panel_keys; key->name; key++)
            nearest_offer(&nearest, key->name);
        for (const struct key *key = settings_keys; key->name; key++)
            if (key->flags & KEY_CARD)
                nearest_offer(&nearest, key->name);
        if (!nearest.best)
            report_error(report, 0,
                         "assumed names the unknown key '%s'; inverterd-panel(5) lists the keys",
                         word);
        else if (nearest.distance > 0)
            report_error(report, 0, "assumed names the unknown key '%s'; did you mean '%s'?", word,
                         nearest.best);
    }
}

static void check_values(const struct panel *panel, struct report *report)
{
    const struct timing *timing = &panel->timing;

    if (!panel->edid_id[0] != !panel->edid_text[0])
        report_key(panel, panel->edid_id[0] ? "edid_id" : "edid_text",
                   "alone does not identify a panel; give both edid_id and edid_text", report);
    if (panel->lamp_ua.min == panel->lamp_ua.max)
        report_key(panel, "lamp_current", "is one value; give its range, such as 2.0-6.5 mA",
                   report);
    if (panel->temperature_mc.max - panel->temperature_mc.min < 10000)
        report_key(panel, "temperature", "spans under 10 C; give its range, such as 0-50 C",
                   report);
    if (timing_video_latest_us(timing) - timing->t2_us.min < timing->t1_us + WINDOW_MIN_US)
        report_key(panel, "t2",
                   timing->t2_after_rise
                       ? "must span 10 ms; give its range, such as 0-50 ms"
                       : "must span t1 and 10 ms more; give its range, such as 0-50 ms, or if it "
                         "counts from the end of VDD's rise, set t2_after_rise = on",
                   report);
    if (timing->t3_us.max - timing->t3_us.min < WINDOW_MIN_US || timing->t3_us.min > 2000000)
        report_key(panel, "t3", "must span 10 ms and start within 2 s; write 0-50 ms, or 0+ ms",
                   report);
}

int panel_parse(struct panel *panel, const char *path, const char *data, size_t size,
                struct report *report)
{
    struct panel_reader self = {
        .reader = {.section = on_section, .entry = on_entry, .report = report, .file = panel->path},
        .panel = panel,
    };
    const size_t errors_before = report->errors;

    memset(panel, 0, sizeof(*panel));
    TEXT_SET(panel->path, "%s", path);
    const int r = reader_read_data(&self.reader, data, size);
    if (r < 0)
        return r;

    for (size_t i = 0; panel_keys[i].name; i++) {
        if (panel_keys[i].fallback && !panel->lines.of[i])
            key_set_fallback(&panel_keys[i], panel);
        if ((panel_keys[i].flags & KEY_REQUIRED) && !panel->lines.of[i])
            report_error(report, 0, "%s is missing; add it under [panel], from the datasheet",
                         panel_keys[i].name);
    }
    if (report->errors == errors_before)
        check_values(panel, report);
    check_assumed(panel, report);
    return report->errors == errors_before ? 0 : -EINVAL;
}
