#include "daemon/display/trial.h"

#include "base/cleanup.h"
#include "base/text.h"
#include "daemon/base/log.h"
#include "daemon/display/last_request.h"
#include "daemon/display/lifecycle.h"

void trial_deinit(struct trial *trial)
{
    trial->stage = TRIAL_NONE;
    free(TAKE(trial->config));
}

bool trial_is_running(const struct trial *trial)
{
    return trial->stage == TRIAL_RUNNING;
}

bool trial_is_leftover(const struct trial *trial, const struct display *display)
{
    return display_config(display)->on_trial && !trial_is_running(trial);
}

static void save_requests(struct trial *trial)
{
    struct saved_request *saved = trial->saved_requests;

    memset(trial->saved_requests, 0, sizeof(trial->saved_requests));
    FOR_EACH_DISPLAY (display, trial->set) {
        if (last_request_is_waiting(display))
            continue;
        TEXT_SET(saved->display, "%s", display_config(display)->name);
        saved++->target = display_target(display);
    }
}

void trial_restore_request(const struct trial *trial, struct display *display)
{
    const struct display_config *config = display_config(display);

    for (size_t i = 0; i < DISPLAYS_MAX && !config->settings.inverter.dim_only; i++)
        if (text_equal(trial->saved_requests[i].display, config->name))
            display_request_target(display, trial->saved_requests[i].target);
}

int trial_set_config(struct trial *trial, const char *config, const char *display)
{
    char *copy = strdup(config);

    if (!copy)
        return -ENOMEM;
    if (!trial_is_running(trial)) {
        log_line(LOG_NOTICE, "trying a client's config in place of the file");
        save_requests(trial);
    }
    trial->stage = TRIAL_RUNNING;
    free(trial->config);
    trial->config = copy;
    TEXT_SET(trial->display, "%s", display);
    return 0;
}

void trial_end(struct trial *trial)
{
    if (!trial_is_running(trial))
        return;
    trial->stage = TRIAL_ENDED;
    free(TAKE(trial->config));
    log_line(LOG_NOTICE, "the trial has ended; going back to the config file");
    FOR_EACH_DISPLAY (display, trial->set)
        if (trial_is_leftover(trial, display))
            display_override(display, OVERRIDE_SHUTDOWN, true);
    loop_wake(trial->set->context->loop);
}

void trial_note_stuck(struct trial *trial, const struct display *display)
{
    if (trial->stage == TRIAL_NONE && trial_is_leftover(trial, display))
        trial->stage = TRIAL_STUCK;
}

bool trial_needs_reload(const struct trial *trial)
{
    if (trial->stage == TRIAL_STUCK)
        FOR_EACH_DISPLAY (display, trial->set)
            if (trial_is_leftover(trial, display))
                return display_may_release(display);
    return trial->stage == TRIAL_ENDED;
}

bool trial_read_config(struct trial *trial, struct config *config, struct report *report)
{
    if (!trial_is_running(trial)) {
        const bool has_ended = trial->stage != TRIAL_NONE;

        trial->stage = TRIAL_NONE;
        display_set_read_config(trial->set, config, report);
        return has_ended;
    }
    config_parse(config, "the config on trial", trial->config, strlen(trial->config),
                 trial->set->context->panel_dir, report);
    for (size_t i = 0; i < config->count; i++)
        config->displays[i]->on_trial = text_equal(config->displays[i]->name, trial->display);
    return false;
}
