#include "daemon/display/saver.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "base/text.h"

#include <limits.h>

#define ID_STATE "d83a5f16c9024e7bb6c1a48f0e72d5cb"

struct save {
    struct job job;
    struct saver *saver; /* not for the thread, which may outlive it */
    const char *directory;
    char name[DISPLAY_NAME_SIZE];
    struct record record;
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

void saver_init(struct saver *saver, struct display_context *context, const char *name,
                struct record *record)
{
    CLEANUP(report_deinit) struct report report = {0};
    char path[PATH_MAX];

    *saver =
        (struct saver){.context = context, .latched = runtime_load_latch(context->runtime, name)};
    TEXT_SET(saver->name, "%s", name);
    *record = RECORD_EMPTY;
    if (context->state_dir) {
        state_path(context->state_dir, name, path);
        saver->health = store_load(path, record, &report);
    }
    for (char *rest = report.text; rest;)
        log_about(LOG_WARNING, about(saver), "%s", strsep(&rest, "\n"));

    saver->pacing = (struct pacing){.saved = *record, .seen = *record};
    if (saver->health == STORE_RECOVERED)
        saver_save_soon(saver);
}

void saver_deinit(struct saver *saver)
{
    if (saver->has_job)
        worker_abandon(&saver->context->disk);
}

void saver_set_latch(struct saver *saver, enum fault fault)
{
    if (fault == saver->latched)
        return;
    saver->latched = fault;

    const int r = runtime_store_latch(saver->context->runtime, saver->name, fault);
    if (r < 0)
        log_about(LOG_WARNING, about(saver),
                  "cannot write to %s: %s; a restart will forget the fault",
                  saver->context->runtime->directory, strerror(-r));
}

void saver_save_soon(struct saver *saver)
{
    pacing_request(&saver->pacing, loop_now());
}

static void run_save(struct job *job)
{
    struct save *save = CONTAINER_OF(job, struct save, job);
    char path[PATH_MAX];

    file_make_directory(save->directory);
    state_path(save->directory, save->name, path);
    save->result = store_save(path, &save->record);
}

static void note_result(struct saver *saver, int result)
{
    saver->error = result;
    if (result >= 0)
        return;
    pacing_failed(&saver->pacing, loop_now());
    log_limited(&saver->error_limit, LOG_WARNING, about(saver),
                "cannot save the state in %s: %s; the backlight carries on. Check the disk",
                saver->context->state_dir, strerror(-result));
}

static void on_saved(struct job *job)
{
    CLEANUP(freep) struct save *save = CONTAINER_OF(job, struct save, job);

    save->saver->has_job = false;
    note_result(save->saver, save->result);
}

static int start_save(struct saver *saver, const struct record *record)
{
    struct save *save = malloc(sizeof(*save));

    if (!save)
        return -ENOMEM;
    *save = (struct save){
        .job = {.run = run_save, .done = on_saved},
        .saver = saver,
        .directory = saver->context->state_dir,
        .record = *record,
    };
    TEXT_SET(save->name, "%s", saver->name);

    const int r = worker_start(&saver->context->disk, &save->job);
    saver->has_job = r >= 0;
    if (r < 0)
        free(save);
    return r;
}

uint64_t saver_update(struct saver *saver, const struct record *record, enum pacing_hint hint,
                      bool stopped)
{
    const uint64_t now_us = loop_now();

    saver->last_save_started &= stopped;
    if (!saver->context->state_dir || saver->health == STORE_BLOCKED)
        return NEVER;

    const uint64_t due_us = pacing_due(&saver->pacing, record, hint, now_us);
    if (now_us < due_us && !(stopped && due_us != NEVER && !saver->last_save_started))
        return due_us;
    if (worker_is_busy(&saver->context->disk))
        return NEVER;

    saver->last_save_started = stopped;
    pacing_saved(&saver->pacing, record, now_us);
    const int r = start_save(saver, record);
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
