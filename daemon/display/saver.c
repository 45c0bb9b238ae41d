#include "daemon/display/saver.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/text.h"

#include <limits.h>

#define ID_STATE "d83a5f16c9024e7bb6c1a48f0e72d5cb"

/* Reads the record on the disk, and then perhaps replaces it. */
struct save {
    struct job job;
    struct saver *saver; /* not for the thread, which may outlive it */
    const char *directory;
    char name[DISPLAY_NAME_SIZE];
    struct record expected;
    struct record record;
    bool writes; /* the thread clears this if the disk does not hold `expected` */

    struct record found;
    bool awaits_disk;
    enum store_health health;
    struct report report;
    int result;
};

static struct log_subject about(const struct saver *saver)
{
    return (struct log_subject){.display = saver->name, .id = ID_STATE};
}

static void state_path(const char *directory, const char *name, char path[PATH_MAX])
{
    text_format(path, PATH_MAX, "%s/%s.state", directory, name);
}

static enum store_health load_record(const char *directory, const char *name, struct record *record,
                                     bool *awaits_disk, struct report *report)
{
    /* This comes first, so that a mount between the two is not taken for an empty disk. */
    const bool is_writable = store_is_writable(directory);
    char path[PATH_MAX];

    state_path(directory, name, path);
    const enum store_health health = store_load(path, record, report);
    *awaits_disk = !is_writable && health == STORE_GOOD && record_equal(record, &RECORD_EMPTY);
    return health;
}

static void note_health(struct saver *saver, enum store_health health, struct report *report)
{
    const bool was_blocked = saver->health == STORE_BLOCKED;

    for (char *rest = report->text; rest && !(was_blocked && health == STORE_BLOCKED);)
        log_about(LOG_WARNING, about(saver), "%s", strsep(&rest, "\n"));
    if (health == STORE_RECOVERED || (was_blocked && health == STORE_GOOD))
        pacing_request(&saver->pacing, loop_now());
    /* The warning of a damaged file stays until saver_forget_damage(). */
    if (health != STORE_GOOD || was_blocked)
        saver->health = health;
}

static void load_budget(struct saver *saver)
{
    const struct runtime *runtime = saver->runtime;
    const uint64_t now_us = loop_now();

    saver->crashed = runtime_load_budget(runtime, saver->name, &saver->budget_full_us);
    saver->budget_full_us = MIN(saver->budget_full_us, now_us + BUDGET_STRIKES * BUDGET_PERIOD_US);
    const bool may_strike =
        saver->budget_full_us <= now_us + (BUDGET_STRIKES - 1) * BUDGET_PERIOD_US;
    /* The strike may be what crashes the daemon, so after a crash it is counted beforehand. */
    runtime_store_budget(runtime, saver->name,
                         saver->crashed && may_strike
                             ? MAX(saver->budget_full_us, now_us) + BUDGET_PERIOD_US
                             : saver->budget_full_us);
}

void saver_init(struct saver *saver, struct display_context *context,
                const struct display_config *config, struct record *record)
{
    static const struct runtime no_runtime_directory = {.lock_fd = -1};
    CLEANUP(report_deinit) struct report report = {0};
    enum store_health health = STORE_GOOD;

    *saver = (struct saver){
        .context = context,
        .state_dir = config->on_trial ? NULL : context->state_dir,
        .runtime = config->on_trial ? &no_runtime_directory : context->runtime,
    };
    TEXT_SET(saver->name, "%s", config->name);
    saver->latched = runtime_load_latch(saver->runtime, saver->name);
    load_budget(saver);
    *record = RECORD_EMPTY;
    if (saver->state_dir)
        health = load_record(saver->state_dir, saver->name, record, &saver->awaits_disk, &report);
    merger_init(&saver->merger, record);
    saver->pacing = (struct pacing){.saved = *record, .seen = *record};
    note_health(saver, health, &report);

    saver->request = runtime_load_request(saver->runtime, saver->name);
    saver->merger.request_set = saver->request != REQUEST_NONE;
    if (saver->merger.request_set)
        record->request = saver->request;
}

void saver_deinit(struct saver *saver)
{
    if (saver->has_job)
        worker_abandon(&saver->context->disk);
}

void saver_set_budget(struct saver *saver, uint64_t full_at_us)
{
    if (full_at_us != saver->budget_full_us)
        runtime_store_budget(saver->runtime, saver->name, full_at_us);
    saver->budget_full_us = full_at_us;
}

void saver_note_clean_stop(struct saver *saver)
{
    runtime_store_budget(saver->runtime, saver->name, NEVER);
}

void saver_set_latch(struct saver *saver, enum fault fault)
{
    if (fault == saver->latched)
        return;
    saver->latched = fault;

    const int r = runtime_store_latch(saver->runtime, saver->name, fault);
    if (r < 0)
        log_about(LOG_WARNING, about(saver),
                  "cannot write to %s: %s; a restart will forget the fault",
                  saver->runtime->directory, strerror(-r));
}

void saver_note_level_set(struct saver *saver)
{
    saver->merger.level_set = true;
}

void saver_set_request(struct saver *saver, enum stored_request request)
{
    if (request == saver->request)
        return;
    saver->request = request;
    saver->merger.request_set = request != REQUEST_NONE;
    /* If this fails, an older note must not outrank the record on the disk. */
    if (runtime_store_request(saver->runtime, saver->name, request) < 0)
        runtime_store_request(saver->runtime, saver->name, REQUEST_NONE);
}

void saver_note_lamp_reset(struct saver *saver)
{
    saver->merger.lamp_reset = true;
    pacing_request(&saver->pacing, loop_now());
}

void saver_recheck(struct saver *saver)
{
    saver->must_read = true;
    if (saver->error < 0)
        pacing_request(&saver->pacing, loop_now());
}

static void run_save(struct job *job)
{
    struct save *save = CONTAINER_OF(job, struct save, job);
    char path[PATH_MAX];

    save->health =
        load_record(save->directory, save->name, &save->found, &save->awaits_disk, &save->report);
    save->writes &= save->health != STORE_BLOCKED && record_equal(&save->found, &save->expected);
    if (!save->writes)
        return;
    file_make_directory(save->directory);
    state_path(save->directory, save->name, path);
    save->result = store_save(path, &save->record);
}

static void note_result(struct saver *saver, int result)
{
    const char *directory = saver->state_dir;
    const bool repeated = result == saver->error;

    saver->error = result;
    if (result >= 0)
        return;
    pacing_failed(&saver->pacing, loop_now());
    if (result != -EROFS && result != -ENOENT)
        log_limited(&saver->error_limit, LOG_WARNING, about(saver),
                    "cannot save the state in %s: %s; the backlight carries on. Check the disk",
                    directory, strerror(-result));
    else if (!repeated)
        log_about(
            LOG_NOTICE, about(saver),
            "%s is missing or read-only, so the state is kept in memory until it can be saved",
            directory);
}

static void discard_save(struct job *job)
{
    struct save *save = CONTAINER_OF(job, struct save, job);

    report_deinit(&save->report);
    free(save);
}

static void on_saved(struct job *job)
{
    struct save *save = CONTAINER_OF(job, struct save, job);
    struct saver *saver = save->saver;

    saver->has_job = false;
    note_health(saver, save->health, &save->report);
    saver->found = save->found;
    saver->awaits_disk = save->awaits_disk;
    saver->must_merge =
        save->health != STORE_BLOCKED && !record_equal(&save->found, &save->expected);
    if (save->writes) {
        merger_saved(&saver->merger, &save->record, save->result >= 0);
        note_result(saver, save->result);
    }
    discard_save(job);
}

/* With no `record`, it only reads. */
static int start_save(struct saver *saver, const struct record *record)
{
    struct save *save = malloc(sizeof(*save));

    saver->must_read = false;
    if (!save)
        return -ENOMEM;
    *save = (struct save){
        .job = {.run = run_save, .done = on_saved, .discard = discard_save},
        .saver = saver,
        .directory = saver->state_dir,
        .expected = saver->merger.shown.latest,
        .record = record ? *record : RECORD_EMPTY,
        .writes = record,
    };
    TEXT_SET(save->name, "%s", saver->name);

    const int r = worker_start(&saver->context->disk, &save->job);
    saver->has_job = r >= 0;
    if (r < 0)
        free(save);
    return r;
}

bool saver_merge(struct saver *saver, struct record *record)
{
    if (!saver->must_merge)
        return false;
    saver->must_merge = saver->last_save_started = false;
    pacing_request(&saver->pacing, loop_now());
    if (!merger_found(&saver->merger, &saver->found, record))
        return false;
    log_about(LOG_INFO, about(saver),
              "found the stored state in %s, and added this run's counts to it", saver->state_dir);
    return true;
}

uint64_t saver_update(struct saver *saver, const struct record *record, enum pacing_hint hint,
                      bool stopped)
{
    const uint64_t now_us = loop_now();

    saver->last_save_started &= stopped;
    if (!saver->state_dir)
        return NEVER;

    const uint64_t due_us = pacing_due(&saver->pacing, record, hint, now_us);
    const bool writes =
        now_us >= due_us || (stopped && due_us != NEVER && !saver->last_save_started);
    if (!writes && !saver->must_read)
        return due_us;
    if (worker_is_busy(&saver->context->disk))
        return NEVER;

    if (writes) {
        saver->last_save_started = stopped;
        pacing_saved(&saver->pacing, record, now_us);
    }
    const int r = start_save(saver, writes ? record : NULL);
    if (r < 0)
        note_result(saver, r);
    return NEVER;
}

void saver_warn(const struct saver *saver, char *text, size_t size)
{
    if (saver->health == STORE_BLOCKED)
        text_append(text, size,
                    "nothing is being stored: the state file is from a newer "
                    "version, or cannot be read\n");
    else if (saver->error < 0)
        text_append(text, size, "cannot save the state: %s\n", strerror(-saver->error));
    if (saver->health == STORE_RECOVERED)
        text_append(text, size,
                    "a state file was damaged, and has been kept aside; a reload clears this\n");
}

void saver_forget_damage(struct saver *saver)
{
    if (saver->health == STORE_RECOVERED)
        saver->health = STORE_GOOD;
}
