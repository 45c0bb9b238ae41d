#include "cli/setup/panel_questions.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/text.h"
#include "cli/setup/draft.h"
#include "cli/setup/inventory.h"
#include "config/identity.h"

#include <ctype.h>
#include <sys/stat.h>

#define OTHER "other"
#define UNKNOWN "unknown"

enum if_unknown { REFUSE, ASSUME, LEAVE_OUT };

static const struct question {
    const char *key;
    enum if_unknown if_unknown;
    bool is_delay;
    const char *text;
} questions[] = {
    {"model", REFUSE, false, "The panel's maker and model, as on its label?"},
    {"lamp_current", REFUSE, false,
     "The lamp's least and greatest rms current, written as LEAST-GREATEST mA? This cannot be "
     "assumed: without a datasheet, leave with Ctrl-C."},
    {"min_duty", LEAVE_OUT, false,
     "The lamp's least dimming duty, in %? That is the share of the time that a dimmed lamp is on. "
     "No lamp is ever run below 15 %."},
    {"temperature", ASSUME, false, "The operating temperature, written as LEAST to GREATEST C?"},
    {"luminance", ASSUME, false, "The typical luminance, in nits or cd/m2?"},
    {"luminance_current", ASSUME, false, "At which lamp current is that luminance given, in mA?"},
    {"lamp_life", ASSUME, false, "The lamp's life, in h?"},
    {"t1", ASSUME, true, "The longest rise time of VDD, the panel's logic supply, in ms?"},
    {"t2", ASSUME, true, "From VDD on to video on, written as LEAST-GREATEST ms?"},
    {"t2_after_rise", LEAVE_OUT, true,
     "Does the timing diagram count that from the end of VDD's rise? (yes or no)"},
    {"t5", ASSUME, true, "The least time from video on to lamp on, in ms?"},
    {"t6", ASSUME, true, "The least time from lamp off to video off, in ms?"},
    {"t3", ASSUME, true,
     "From video off to VDD off, written as LEAST-GREATEST ms, or as LEAST+ ms with no greatest?"},
    {"t7", ASSUME, true, "VDD's longest fall time, in ms?"},
    {"t4", ASSUME, true, "The least time that VDD stays off, in ms?"},
};

static void ask_figures(struct panel *answers)
{
    const struct section draft = draft_of_panel(answers);
    bool has_delays = false;

    for (const struct question *q = questions; q < questions + ARRAY_SIZE(questions); q++) {
        const char *unknown = q->if_unknown == REFUSE ? NULL : UNKNOWN;

        if (q->is_delay && !q[-1].is_delay)
            has_delays = ask_yes(
                "Does the datasheet give a power sequence? Makers name its delays (T1, T2 and so "
                "on) differently, so go by the timing diagram, and not by those names.");
        if (!q->is_delay || has_delays)
            draft_ask(&draft, q->key, q->text, unknown, unknown);
        else
            draft_drop(&draft, q->key);
    }
}

/* The caller frees it. */
static char *profile_text(struct panel profile, struct panel *stand_in)
{
    const struct section draft = draft_of_panel(&profile), source = draft_of_panel(stand_in);
    char assumed[sizeof(profile.assumed)] = "", *text = NULL;
    size_t size;

    for (const struct question *q = questions; q < questions + ARRAY_SIZE(questions); q++)
        if (q->if_unknown == ASSUME && !draft_has(&draft, q->key) &&
            draft_set(&draft, q->key, draft_get(&source, q->key).text, NULL))
            TEXT_ADD(assumed, "%s%s", *assumed ? ", " : "", q->key);
    draft_set(&draft, "assumed", assumed, NULL);

    FILE *stream = open_memstream(&text, &size);
    if (!stream)
        exit(cli_fail(EXIT_FAILURE, "out of memory"));
    fputs("# Written by 'inverterctl setup'. The format is in inverterd-panel(5).\n\n[panel]\n",
          stream);
    draft_print(&draft, stream);
    fclose(stream);
    return text;
}

static const struct panel *find_profile(const struct panel_list *profiles, const char *id)
{
    for (size_t i = 0; i < profiles->count; i++)
        if (text_equal(profiles->panels[i].id, id))
            return &profiles->panels[i];
    return NULL;
}

/* From the model's name. A new profile must neither replace another nor hide one. */
static void choose_id(const struct session *session, const struct panel_list *profiles,
                      struct panel *panel)
{
    char stem[PANEL_ID_SIZE - 12] = "";
    bool gap = false;

    for (const char *at = panel->model; *at; at++) {
        if (isalnum((unsigned char)*at))
            TEXT_ADD(stem, "%s%c", gap && *stem ? "-" : "", tolower((unsigned char)*at));
        gap = !isalnum((unsigned char)*at);
    }
    for (int number = 1;; number++) {
        TEXT_SET(panel->id, number > 1 ? "%s-%d" : "%s", *stem ? stem : "panel", number);
        TEXT_SET(panel->path, "%s/%s.conf", session->panel_dir, panel->id);
        if (!find_profile(profiles, panel->id) && lstat(panel->path, &(struct stat){0}) < 0 &&
            !text_equal(panel->id, "auto") && !text_equal(panel->id, OTHER))
            return;
    }
}

static void write_profile(struct session *session, const char *text)
{
    umask(022);
    file_make_directory(session->panel_dir);

    const int r = file_replace(session->panel.path, text, strlen(text), true);
    if (r < 0)
        exit(cli_fail(EXIT_FAILURE, "cannot write %s: %s", session->panel.path, strerror(-r)));
    session->search_dir = session->panel_dir;
    say("Wrote %s. From now on it is listed as %s.", session->panel.path, session->panel.id);
}

static void describe_panel(struct session *session, const struct panel_list *profiles)
{
    const struct panel *found = find_profile(profiles, STAND_IN_PANEL);
    struct panel answers = {0}, stand_in = found ? *found : (struct panel){0};

    say("Take these from the panel's datasheet, each with its unit. What it does not give is "
        "filled in from the profile " STAND_IN_PANEL ", and marked as assumed.");
    for (;;) {
        CLEANUP(report_deinit) struct report report = {0};

        ask_figures(&answers);
        CLEANUP(freep) char *text = profile_text(answers, &stand_in);
        if (panel_parse(&session->panel, ANSWERS, text, strlen(text), &report) < 0) {
            say_report(&report);
            ask_refuse("Please go through the figures again. Enter keeps an answer.");
            continue;
        }
        choose_id(session, profiles, &session->panel);
        say("This is the profile, for %s:", session->panel.path);
        say_file(text);
        if (ask_yes("Write it? With no, you go through the figures again.")) {
            write_profile(session, text);
            return;
        }
    }
}

static void list_profiles(const struct panel_list *profiles)
{
    say("Panels:");
    for (size_t i = 0; i < profiles->count; i++)
        if (!text_equal(profiles->panels[i].id, STAND_IN_PANEL))
            say_item(profiles->panels[i].id, profiles->panels[i].model);
    say_item(OTHER, "any other model or revision, from its datasheet");
}

/* The default answer, or NULL. Enter must never give a lamp another panel's limits. */
static const struct panel *likely_panel(const struct session *session,
                                        const struct panel_list *profiles)
{
    const struct panel *found = inventory_connectors(session, profiles);
    const struct panel *configured = find_profile(profiles, session->settings.panel);

    if (configured && text_equal(configured->id, STAND_IN_PANEL))
        configured = NULL;
    if (!found || !configured || found == configured)
        return found ?: configured;
    say("The config has %s, but an EDID is that of %s. Go by the panel's label.", configured->id,
        found->id);
    return NULL;
}

void panel_questions_ask(struct session *session)
{
    CLEANUP(report_deinit) struct report report = {0};
    CLEANUP(panel_list_deinit) struct panel_list profiles = {0};
    const struct section draft = draft_of_settings(&session->settings);

    panel_list_init(&profiles, session->search_dir, &report);
    say_report(&report);

    const struct panel *likely = likely_panel(session, &profiles);
    list_profiles(&profiles);
    for (;;) {
        struct answer answer = ask("Which panel is it?", likely ? likely->id : NULL);

        text_lower(answer.text);
        if (text_equal(answer.text, OTHER)) {
            describe_panel(session, &profiles);
            break;
        }
        const struct panel *chosen = find_profile(&profiles, answer.text);
        if (chosen && !text_equal(chosen->id, STAND_IN_PANEL)) {
            session->panel = *chosen;
            break;
        }
        ask_refuse("That is not in the list. Another panel's limits may harm your lamp, so unless "
                   "its model and revision are listed, answer '" OTHER "'.");
    }
    draft_set(&draft, "panel", session->panel.id, NULL);
}
