#include "cli/setup/trial.h"

#include "base/cleanup.h"
#include "cli/client.h"
#include "cli/setup/draft.h"

char *trial_section(const char *name, struct settings settings)
{
    const struct section draft = draft_of_settings(&settings);
    char *text = NULL;
    size_t size;
    FILE *stream = open_memstream(&text, &size);

    if (!stream)
        exit(cli_fail(EXIT_FAILURE, "out of memory"));
    fprintf(stream, "[display %s]\n", name);
    draft_print(&draft, stream);
    fclose(stream);
    return text;
}

bool trial_resolve(const struct session *session, const struct settings *settings,
                   struct display_config *resolved, struct report *report)
{
    CLEANUP(freep) char *section = trial_section(session->name, *settings);
    CLEANUP(freep) char *text = config_file_with(&session->file, session->name, section);
    CLEANUP(report_deinit) struct report unwanted = {0};
    CLEANUP(config_deinit) struct config config = {0};

    if (config_parse(&config, ANSWERS, text, strlen(text), session->search_dir,
                     report ?: &unwanted) < 0)
        return false;
    *resolved = *config_find(&config, session->name);
    return true;
}

static bool try_section(struct session *session, const char *section)
{
    CLEANUP(freep) char *text = config_file_with(&session->file, session->name, section);

    fflush(stdout);
    session->has_tried = true;
    return client_call_manager(session->cli, "TryConfig", "ss", text, session->trial_name) ==
           EXIT_SUCCESS;
}

bool trial_run(struct session *session, struct settings settings, bool dim_only)
{
    /* Only setup may change the level during a trial. */
    static const char *const input_keys[] = {
        "backlight_name",  "follow_backlight", "follow_bl_power", "led_name",
        "brightness_keys", "ambient_sensor",   "idle_dim",        "idle_off"};
    const struct section draft = draft_of_settings(&settings);

    draft_drop_all(&draft, input_keys, ARRAY_SIZE(input_keys));
    draft_set(&draft, "start", dim_only ? "on" : "off", NULL);

    CLEANUP(freep) char *section = trial_section(session->trial_name, settings);
    session->cli->display = session->trial_name;
    return try_section(session, section);
}

struct settings trial_signal_only(struct settings settings)
{
    const struct section draft = draft_of_settings(&settings);

    for (const struct key *key = settings_keys; key->name; key++)
        if (key->flags & KEY_NEEDS_SWITCH)
            draft_drop(&draft, key->name);
    draft_set(&draft, "lamp_gpio", "none", NULL);
    return settings;
}

bool trial_pause(struct session *session)
{
    return try_section(session, "");
}

bool trial_set_level(struct session *session, double percent)
{
    return client_call(session->cli, "SetBrightness", NULL, "du", percent, 0) == EXIT_SUCCESS;
}

bool trial_light(struct session *session)
{
    return client_call(session->cli, "SetPower", NULL, "b", true) == EXIT_SUCCESS;
}

void trial_show_lamp(struct session *session)
{
    double mean_ma;

    if (session->simulated_panel &&
        client_read_number(session->cli, "SimulatedMeanMa", &mean_ma) == EXIT_SUCCESS)
        say("(The simulated screen has a brightness of %.0f, where 0 is dark.)", 100 * mean_ma);
}

void trial_show_signal(struct session *session)
{
    CLEANUP(values_deinit) struct values values = {0};

    if (session->simulated_panel && client_read_display(session->cli, &values) == EXIT_SUCCESS)
        say("(The simulated signal is at code %.0f.)", values_number(&values, "Code"));
}
