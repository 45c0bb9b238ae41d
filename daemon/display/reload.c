#include "daemon/display/reload.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "daemon/base/log.h"
#include "daemon/display/claims.h"
#include "daemon/display/identify.h"
#include "daemon/display/lifecycle.h"
#include "daemon/display/startup.h"

/* A hung disk must not keep a rewired display dark. */
#define SAVE_TIMEOUT_US (5 * SECOND)

static void drop_candidates(struct reload *reload)
{
    while (reload->count > 0)
        display_free(reload->entries[--reload->count].candidate);
    report_deinit(&reload->report);
}

void reload_deinit(struct reload *reload)
{
    drop_candidates(reload);
}

void reload_request(struct reload *reload)
{
    reload->requested = true;
    loop_wake(reload->set->context->loop);
}

static void notify(const struct reload *reload, enum event_type type, const char *failure)
{
    listeners_notify(reload->set->context->listeners,
                     (struct event){.type = type, .text = failure});
}

static void resume_displays(const struct reload *reload)
{
    FOR_EACH_DISPLAY (display, reload->set)
        display_override(display, OVERRIDE_SHUTDOWN,
                         reload->set->stopping || trial_is_leftover(reload->trial, display));
}

static void finish(struct reload *reload)
{
    struct report *report = &reload->report;
    const bool failed = report->errors > 0;

    report_at(report, NULL, 0);
    if (failed)
        report_error(report, 0, "nothing was reloaded; the running config stays in force");
    /* setup shows the warnings for the real wiring. Those for one step of its trial would mislead.
     */
    if (failed || !trial_is_running(reload->trial))
        log_report(report);
    if (!failed)
        log_line(LOG_INFO, "reloaded");
    resume_displays(reload);
    notify(reload, EVENT_RELOAD_FINISHED, failed ? report_text(report) : NULL);
    drop_candidates(reload);
    reload->stage = RELOAD_IDLE;
}

static struct display *find_running(const struct display_set *set, const char *name)
{
    FOR_EACH_DISPLAY (display, set)
        if (text_equal(display_config(display)->name, name))
            return display;
    return NULL;
}

static void read_config(struct reload *reload)
{
    CLEANUP(config_deinit) struct config config = {0};

    reload->requested = false;
    notify(reload, EVENT_RELOAD_STARTED, NULL);
    reload->undoes_trial = trial_read_config(reload->trial, &config, &reload->report);
    for (size_t i = 0; i < config.count && reload->report.errors == 0; i++) {
        struct reload_entry *entry = &reload->entries[reload->count++];

        *entry =
            (struct reload_entry){.running = find_running(reload->set, config.displays[i]->name)};
        entry->candidate =
            display_new(reload->set->context, TAKE(config.displays[i]), &reload->report);
    }
    reload->probed = 0;
    reload->stage = RELOAD_PROBING;
    if (reload->report.errors > 0)
        finish(reload);
}

static void probe(struct reload_entry *entry, bool undoes_trial, struct report *report)
{
    CLEANUP(report_deinit) struct report missing = {0};
    const int r = identify_early(entry->candidate, entry->running, &missing, report);
    const struct display_config *next = display_config(entry->candidate);
    const struct display_config *old = entry->running ? display_config(entry->running) : NULL;

    if (r < 0 && r != -ENODEV)
        return;
    entry->keeps_running = old && settings_same_wiring(&old->settings, &next->settings);
    /* The file's displays return even if a device is missing, and are probed once added. */
    if (undoes_trial && !old)
        return;

    /* Only a display that is waiting for this EDID already may go on waiting. */
    if (r < 0 && !(entry->keeps_running && old->unidentified &&
                   text_equal(old->settings.edid, next->settings.edid)))
        report_error(report, r, "%s", report_text(&missing));
    if (entry->keeps_running)
        startup_probe_config(entry->running, next, report);
    else
        startup_probe(entry->candidate, report);
}

static bool must_stop(const struct reload *reload, const struct display *display)
{
    for (size_t i = 0; i < reload->count; i++)
        if (reload->entries[i].running == display)
            return !reload->entries[i].keeps_running;
    return true;
}

static void begin_power_down(struct reload *reload)
{
    struct display *users[DISPLAYS_MAX];

    for (size_t i = 0; i < reload->count; i++) {
        const struct reload_entry *entry = &reload->entries[i];

        users[i] = entry->keeps_running ? entry->running : entry->candidate;
        claims_check(users[i], users, i, &reload->report);
    }
    if (reload->report.errors > 0) {
        finish(reload);
        return;
    }

    reload->stage = RELOAD_POWERING_DOWN;
    reload->save_deadline_us = loop_now() + SAVE_TIMEOUT_US;
    FOR_EACH_DISPLAY (display, reload->set)
        if (must_stop(reload, display))
            display_override(display, OVERRIDE_SHUTDOWN, true);
}

static void commit(struct reload *reload)
{
    struct display *displays[DISPLAYS_MAX];

    FOR_EACH_DISPLAY (display, reload->set) {
        if (!must_stop(reload, display) || display_may_release(display))
            continue;
        report_error(&reload->report, 0, "display %s cannot power down: %s",
                     display_config(display)->name, display_explain_write_failure(display).text);
        trial_note_stuck(reload->trial, display);
    }
    if (reload->report.errors > 0) {
        finish(reload);
        return;
    }

    for (size_t i = 0; i < reload->count; i++) {
        struct reload_entry *entry = &reload->entries[i];

        if (entry->running)
            display_take_config(entry->running, entry->candidate);
        displays[i] = entry->running ?: TAKE(entry->candidate);
    }
    display_set_replace(reload->set, displays, reload->count);
    for (size_t i = 0; i < reload->count && reload->undoes_trial; i++)
        if (!reload->entries[i].running)
            trial_restore_request(reload->trial, displays[i]);
    resume_displays(reload);
    reload->stage = RELOAD_STARTING;
}

bool reload_blocks_tasks(const struct reload *reload)
{
    return reload->stage == RELOAD_PROBING || reload->stage == RELOAD_POWERING_DOWN;
}

static uint64_t commit_due(const struct reload *reload)
{
    uint64_t due_us = 0;

    FOR_EACH_DISPLAY (display, reload->set) {
        if (!must_stop(reload, display))
            continue;
        if (!display_has_stopped(display))
            return NEVER;
        if (display_set_is_saving(reload->set))
            due_us = reload->save_deadline_us;
    }
    return due_us;
}

static bool any_is_starting(const struct display_set *set)
{
    FOR_EACH_DISPLAY (display, set)
        if (startup_is_under_way(display))
            return true;
    return false;
}

uint64_t reload_due(const struct reload *reload)
{
    if (reload->set->stopping)
        return reload->stage == RELOAD_IDLE ? NEVER : 0;

    switch (reload->stage) {
    case RELOAD_IDLE:
        return reload->requested || trial_needs_reload(reload->trial) ? 0 : NEVER;
    case RELOAD_POWERING_DOWN:
        return commit_due(reload);
    case RELOAD_STARTING:
        return any_is_starting(reload->set) ? NEVER : 0;
    default:
        return 0;
    }
}

void reload_advance(struct reload *reload)
{
    report_at(&reload->report, NULL, 0);
    if (reload->set->stopping && reload_blocks_tasks(reload)) {
        report_error(&reload->report, 0, "the daemon is stopping");
        finish(reload);
    } else if (reload->stage == RELOAD_IDLE) {
        read_config(reload);
    } else if (reload->stage == RELOAD_PROBING && reload->probed < reload->count) {
        probe(&reload->entries[reload->probed++], reload->undoes_trial, &reload->report);
    } else if (reload->stage == RELOAD_PROBING) {
        begin_power_down(reload);
    } else if (reload->stage == RELOAD_POWERING_DOWN) {
        commit(reload);
    } else {
        finish(reload);
    }
}
