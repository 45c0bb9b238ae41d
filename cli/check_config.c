/* check-config: the effective settings, where each came from, and the limits that result. */
#include "base/cleanup.h"
#include "base/text.h"
#include "cli.h"
#include "config/estimate.h"
#include "config/input.h"
#include "json.h"
#include "paths.h"
#include "probe.h"

/* `json` is NULL for plain text. A setting with no file is a default. */
static void print_setting(struct json *json, const struct key *key, const void *object,
                          const char *file, uint32_t line)
{
    const struct key_text value = key_format(key, object);
    char text[sizeof(value) + 1024], escaped[4096];

    if (json) {
        json_open(json, key->name, '{');
        json_text(json, "value", value.text);
        json_text(json, "file", file);
        if (file)
            json_number(json, "line", line);
        json_close(json, '}');
        return;
    }
    TEXT_SET(text, "%-18s = %-26s # %s", key->name, value.text, file ?: "default");
    if (file)
        TEXT_ADD(text, ":%u", line);
    if (key_clearer_value(key, object))
        TEXT_ADD(text, " (means %s)", key_clearer_value(key, object));
    printf("  %s\n", text_escape(escaped, sizeof(escaped), text));
}

static void print_settings(struct json *json, const struct display_config *display)
{
    for (size_t i = 0; settings_keys[i].name; i++) {
        const enum origin origin = display->origin[i];

        if (origin == ORIGIN_PROFILE)
            print_setting(json, &settings_keys[i], &display->settings, display->panel.path,
                          display->panel.card.lines.of[i]);
        else if (origin != ORIGIN_UNSET)
            print_setting(json, &settings_keys[i], &display->settings,
                          origin == ORIGIN_CONFIG ? display->file : NULL,
                          display->settings.lines.of[i]);
    }
}

static void print_profile(struct json *json, const struct panel *panel)
{
    for (size_t i = 0; panel_keys[i].name; i++)
        if (panel->lines.of[i])
            print_setting(json, &panel_keys[i], panel, panel->path, panel->lines.of[i]);
}

static void print_end(const struct display_config *display, const char *label, uint32_t step,
                      const char *rule)
{
    printf("  %-7s code 0x%02x, %.2f mA and %.0f nits (estimated), set by %s\n", label,
           scale_code(&display->limits.scale, step), estimate_ma(display, step),
           estimate_nits(display, step), rule);
}

/* `probe` is NULL without --probe. */
static void print_text(const struct display_config *display, const struct probe *probe)
{
    const struct limits *limits = &display->limits;

    printf("[display %s]\n", display->name);
    print_settings(NULL, display);
    puts(display->unidentified ? "Profile that stands in until the daemon has read the EDID"
                               : "Profile");
    print_profile(NULL, &display->panel);
    puts("Limits");
    for (enum limit limit = 0; limit < LIMIT_COUNT; limit++)
        printf("  %s\n", limit_describe(limits, limit).text);
    print_end(display, "floor", limits->floor_step, limit_name(limits->floor_rule));
    print_end(display, "ceiling", limits->ceiling_step, limits_ceiling_name(limits));
    if (probe)
        probe_print_text(probe, display);
    putchar('\n');
}

static void print_json(struct json *json, const struct display_config *display,
                       const struct probe *probe)
{
    const struct limits *limits = &display->limits;

    json_open(json, NULL, '{');
    json_text(json, "name", display->name);
    json_text(json, "panel", display->unidentified ? NULL : display->panel.id);
    json_open(json, "settings", '{');
    print_settings(json, display);
    json_close(json, '}');
    json_open(json, "profile", '{');
    print_profile(json, &display->panel);
    json_close(json, '}');
    json_number(json, "min_current_ma", (double)limits->value[LIMIT_MIN_CURRENT] / 1000);
    json_number(json, "max_current_ma", (double)limits->value[LIMIT_MAX_CURRENT] / 1000);
    json_number(json, "min_duty_percent", (double)limits->value[LIMIT_MIN_DUTY] / PPM_PER_PERCENT);
    json_number(json, "max_duty_percent", (double)limits->value[LIMIT_MAX_DUTY] / PPM_PER_PERCENT);
    json_number(json, "floor_code", scale_code(&limits->scale, limits->floor_step));
    json_number(json, "ceiling_code", scale_code(&limits->scale, limits->ceiling_step));
    if (probe)
        probe_print_json(probe, display, json);
    json_close(json, '}');
}

static const char *verdict(const struct config *config, const struct probe *probe)
{
    if (config->count == 0)
        return "The config is valid, but describes no display; 'sudo inverterctl setup' adds one.";
    if (probe && probe_has(probe, FINDING_ERROR))
        return "The config is valid, but a device is missing, busy or wrong.";
    if (probe && probe_has(probe, FINDING_DENIED))
        return "The config is valid, but a device could not be probed.";
    return "The config is valid.";
}

static void print_all(const struct cli *cli, const struct config *config, const struct probe *probe)
{
    struct json json = {0};

    if (cli->json) {
        json_open(&json, NULL, '[');
        for (size_t i = 0; i < config->count; i++)
            print_json(&json, config->displays[i], probe);
        json_close(&json, ']');
        return;
    }
    for (size_t i = 0; i < config->count; i++)
        print_text(config->displays[i], probe);
    puts(verdict(config, probe));
}

int command_check_config(struct cli *cli)
{
    CLEANUP(config_input_deinit) struct config_input input = {0};
    CLEANUP(probe_deinit) struct probe probe = {0};
    CLEANUP(report_deinit) struct report report = {0};
    int r = config_input_load(&input, cli->count > 0 ? cli->arguments[0] : CONFIG_FILE,
                              cli->panel_dir, &report);

    if (r >= 0 && cli->probe)
        r = probe_collect(&probe, &input, cli->panel_dir, &report);
    if (r >= 0)
        print_all(cli, &input.config, cli->probe ? &probe : NULL);
    fflush(stdout);
    report_print(&report, stderr);
    return r < 0 || report.errors > 0 ? EXIT_FAILURE : EXIT_SUCCESS;
}
