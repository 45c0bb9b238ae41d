/* setup: asks about the panel and the card, leads the first start, and writes the config. */
#include "base/cleanup.h"
#include "cli/client.h"
#include "cli/setup/card_questions.h"
#include "cli/setup/draft.h"
#include "cli/setup/first_light.h"
#include "cli/setup/panel_questions.h"
#include "cli/setup/trial.h"

#include <libgen.h>
#include <limits.h>
#include <strings.h>

static int learn_from_daemon(struct session *session, struct values *manager)
{
    if (client_read_manager(session->cli, manager) != EXIT_SUCCESS)
        return cli_fail(EXIT_FAILURE,
                        "setup needs a running inverterd. If its config file keeps it from "
                        "starting, keep a copy of that file, and put an empty one in its place");

    const char *simulated = values_text(manager, "SimulatedPanel");
    session->config_path = values_text(manager, "ConfigFile");
    session->panel_dir = values_text(manager, "PanelDir");
    session->search_dir = access(session->panel_dir, F_OK) == 0 ? session->panel_dir : NULL;
    session->simulated_panel = *simulated ? simulated : NULL;
    if (!*session->config_path)
        return cli_fail(EXIT_FAILURE, *simulated
                                          ? "this simulation has no config file to write; start it "
                                            "with --config FILE, which may be empty"
                                          : "the running daemon is older than inverterctl; restart "
                                            "it with 'systemctl restart inverterd'");
    return EXIT_SUCCESS;
}

/* Finds out now what would otherwise waste every answer. */
static int check_can_write(const struct session *session)
{
    char directory[PATH_MAX];

    TEXT_SET(directory, "%s", session->file.path);
    if (access(dirname(directory), W_OK) < 0)
        return cli_fail(EXIT_FAILURE, "cannot write %s: %s; %s", session->file.path,
                        strerror(errno),
                        errno == EACCES ? "use sudo" : "mend that, and run setup again");
    return EXIT_SUCCESS;
}

static bool take_name(struct session *session, const char *name, struct report *report)
{
    char lower[sizeof(struct answer)];

    TEXT_SET(lower, "%s", name);
    text_lower(lower);
    report_at(report, NULL, 0);
    if (!config_find(&session->file.config, lower)) {
        config_check_new_name(&session->file.config, lower, report);
        if (text_equal(lower, ALL_DISPLAYS))
            report_error(report, 0, "'all' means every display, and setup takes one; name it");
    }
    TEXT_SET(session->name, "%s", lower);

    TEXT_SET(session->trial_name, "setup");
    for (int number = 2; config_find(&session->file.config, session->trial_name); number++)
        TEXT_SET(session->trial_name, "setup%d", number);
    return report->errors == 0;
}

static void ask_name(struct session *session)
{
    const struct config *config = &session->file.config;

    say("Displays in the config:");
    for (size_t i = 0; i < config->count; i++)
        say_item(config->displays[i]->name, config->displays[i]->settings.panel);
    for (;;) {
        CLEANUP(report_deinit) struct report report = {0};
        const struct answer name =
            ask("Which display is to be set up? A new name adds one.", config->displays[0]->name);

        if (take_name(session, name.text, &report))
            return;
        ask_refuse("%s.", report_text(&report));
    }
}

static int choose_display(struct session *session)
{
    CLEANUP(report_deinit) struct report report = {0};
    const struct config *config = &session->file.config;
    const char *name = session->cli->display;

    if (!name && config->count > 0) {
        ask_name(session);
        return EXIT_SUCCESS;
    }
    if (!name || strcasecmp(name, "auto") == 0)
        name = config->count > 0 ? config->displays[0]->name : "lcd";
    return take_name(session, name, &report) ? EXIT_SUCCESS
                                             : cli_fail(EXIT_USAGE, "%s", report_text(&report));
}

/* The rest of the file must load, and must not hold a second section for this display. */
static int check_other_displays(const struct session *session)
{
    CLEANUP(freep) char *text = config_file_with(&session->file, session->name, "");
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(config_deinit) struct config config = {0};

    if (config_parse(&config, ANSWERS, text, strlen(text), session->search_dir, &report) >= 0 &&
        !config_find(&config, session->name))
        return EXIT_SUCCESS;
    say_report(&report);
    fflush(stdout);
    return cli_fail(EXIT_FAILURE,
                    "%s has mistakes outside [display %s]; 'inverterctl check-config' shows where",
                    session->file.path, session->name);
}

/* The daemon may have no such display, which is no error here. */
static bool has_latched_fault(const struct session *session)
{
    int latched = false;

    sd_bus_get_property_trivial(session->cli->bus, BUS_NAME, display_path(session->name).text,
                                DISPLAY_INTERFACE, "FaultLatched", NULL, 'b', &latched);
    return latched;
}

static void offer_old_settings(struct session *session)
{
    const struct display_config *old = config_find(&session->file.config, session->name);
    const struct section draft = draft_of_settings(&session->settings);
    char question[160];

    if (!session->file.is_valid)
        say("The present section of %s has mistakes. So if you leave after the lamp has been "
            "tried, the daemon has no config to go back to, and this display stays dark.",
            session->name);
    if (!old || old->has_mistakes)
        return;
    session->settings = old->settings;
    /* It may have come from an example, so it is never a default. */
    draft_drop(&draft, "rated_current");
    /* The question is about `dimming`, which shares its field with this other name. */
    if (draft_has(&draft, "pwm_mode")) {
        const struct answer mode = draft_get(&draft, "pwm_mode");

        draft_drop(&draft, "pwm_mode");
        draft_set(&draft, "dimming", mode.text, NULL);
    }

    TEXT_SET(question,
             "Start from the present settings of %s? That offers most of them as defaults.",
             session->name);
    if (!ask_yes(question))
        session->settings = (struct settings){0};
}

/* Ends with the lamp lit on trial, unless the user gives up. */
static bool find_settings(struct session *session)
{
    panel_questions_ask(session);
    for (;;) {
        card_questions_ask(session);
        if (first_light(session))
            return true;
        if (session->has_tried && !trial_pause(session))
            return false;
        if (session->has_tried && config_find(&session->file.config, session->name))
            say("If you stop here, the present config comes back, and may light the lamp. If that "
                "is not safe, cut the card's supply first.");
        if (!isatty(STDIN_FILENO) ||
            !ask_yes("Go through the card's questions again? Enter keeps an answer."))
            return false;
    }
}

static int save(struct session *session)
{
    CLEANUP(freep) char *section = trial_section(session->name, session->settings);
    CLEANUP(report_deinit) struct report report = {0};
    struct display_config display;

    say("This is the display's section, for %s. The rest of the file stays as it is.",
        session->file.path);
    say_file(section);
    if (!ask_yes("Write it?"))
        return cli_fail(EXIT_FAILURE, "the config has not been changed");

    /* Someone may have edited the file meanwhile. */
    if (config_file_read(&session->file, session->config_path, session->search_dir) != EXIT_SUCCESS)
        return EXIT_FAILURE;
    if (!trial_resolve(session, &session->settings, &display, &report)) {
        say_report(&report);
        return cli_fail(EXIT_FAILURE,
                        "%s has changed since setup began, and was not written; add "
                        "the section above by hand",
                        session->file.path);
    }

    CLEANUP(freep) char *text = config_file_with(&session->file, session->name, section);
    session->cli->display = session->name;
    if (config_file_replace(&session->file, text) != EXIT_SUCCESS || fflush(stdout) != 0 ||
        client_call_manager(session->cli, "EndTrial", "") != EXIT_SUCCESS ||
        (display.settings.start != START_OFF && !trial_light(session)))
        return EXIT_FAILURE;
    if (display.settings.start == START_OFF)
        say("The display has start = off, so after a boot it stays off until 'inverterctl on'.");
    say("The new config is in force. 'inverterctl status' shows the display, and 'inverterctl "
        "check-capture' checks the timing in a logic analyser's capture of its pins.");
    return EXIT_SUCCESS;
}

static int run(struct session *session)
{
    CLEANUP(values_deinit) struct values manager = {0};
    int status = learn_from_daemon(session, &manager);

    status = status ?: config_file_read(&session->file, session->config_path, session->search_dir);
    status = status ?: check_can_write(session);
    if (status != EXIT_SUCCESS)
        return status;

    say("This asks about a panel and its inverter card, lights the lamp, and then writes %s. Until "
        "then, Ctrl-C goes back to the present config. The panel will go dark at times, so use "
        "another screen, or SSH. Enter takes a default, which is shown in brackets.",
        session->file.path);
    status = choose_display(session) ?: check_other_displays(session);
    if (status != EXIT_SUCCESS)
        return status;
    session->had_latched_fault = has_latched_fault(session);
    offer_old_settings(session);

    const bool found = find_settings(session);
    fflush(stdout);
    return found ? save(session) : cli_fail(EXIT_FAILURE, "the config has not been changed");
}

int command_setup(struct cli *cli)
{
    struct session session = {.cli = cli};

    if (cli->json || cli->panel_dir)
        return cli_fail(EXIT_USAGE, "setup takes %s",
                        cli->json ? "no --json: it asks questions"
                                  : "no --panel-dir: it uses the daemon's profiles");

    const int status = run(&session);
    config_file_deinit(&session.file);
    cli->display = NULL;
    return status;
}
