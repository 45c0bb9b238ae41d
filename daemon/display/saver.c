#include "daemon/display/saver.h"

#include "base/cleanup.h"
#include "base/file.h"
#include "daemon/display/display.h"

#include <limits.h>
#include <pthread.h>
#include <sys/eventfd.h>
#include <systemd/sd-id128.h>
#include <time.h>

#define ID_STATE "d83a5f16c9024e7bb6c1a48f0e72d5cb"
#define STACK_SIZE ((size_t)256 * 1024)

/* The thread owns this until it has signalled `done_fd`. */
struct save {
    struct display *display;
    const char *directory;
    char name[DISPLAY_NAME_SIZE];
    struct record record;
    int result;
    int done_fd;
    sd_event_source *done;
    pthread_t thread;
};

static struct log_subject about(const struct display *display)
{
    return (struct log_subject){display->config->name, ID_STATE, NULL};
}

static bool latch_path(const struct display *display, char path[PATH_MAX])
{
    const struct options *options = &display->daemon->options;

    return options->runtime_dir &&
           text_format(path, PATH_MAX, "%s/%s.%s", options->runtime_dir, display->config->name,
                       options->simulate ? "simulated-fault" : "fault");
}

/* The boot id voids the file after a reboot, even if its directory was not emptied. */
static void latch_text(enum fault fault, char *text, size_t size)
{
    sd_id128_t boot = {0};

    sd_id128_get_boot(&boot);
    text_format(text, size, "%s " SD_ID128_FORMAT_STR, fault_name(fault),
                SD_ID128_FORMAT_VAL(boot));
}

static bool outlasts_restart(enum fault fault)
{
    return fault != FAULT_NONE && !fault_comes_from_config(fault);
}

static enum fault load_latch(const struct display *display)
{
    char path[PATH_MAX], found[80], expected[80];

    if (!latch_path(display, path) || attribute_read(path, NULL, found, sizeof(found)) < 0)
        return FAULT_NONE;
    for (enum fault fault = 0; fault < FAULT_COUNT; fault++) {
        latch_text(fault, expected, sizeof(expected));
        if (outlasts_restart(fault) && text_equal(found, expected))
            return fault;
    }
    return FAULT_NONE;
}

static void update_latch(struct display *display)
{
    const enum fault fault = display->controller.supervisor.latched;
    char path[PATH_MAX], text[80];

    if (fault == display->saver.latched || !latch_path(display, path))
        return;
    display->saver.latched = fault;
    if (!outlasts_restart(fault)) {
        unlink(path);
        return;
    }
    latch_text(fault, text, sizeof(text));
    const int r = file_replace(path, text, strlen(text), false);
    if (r < 0)
        log_about(LOG_WARNING, about(display),
                  "cannot write %s: %s; a restart will forget the fault", path, strerror(-r));
}

static void state_path(const char *directory, const char *name, char path[PATH_MAX])
{
    text_format(path, PATH_MAX, "%s/%s.state", directory, name);
}

void saver_load(struct display *display, struct initial_state *initial)
{
    CLEANUP(report_deinit) struct report report = {0};
    const char *directory = display->daemon->options.state_dir;
    struct saver *saver = &display->saver;
    struct record record = RECORD_EMPTY;
    char path[PATH_MAX];

    if (directory) {
        state_path(directory, display->config->name, path);
        saver->health = store_load(path, &record, &report);
    }
    for (char *rest = report.text; rest;)
        log_about(LOG_WARNING, about(display), "%s", strsep(&rest, "\n"));

    saver->pacing = (struct pacing){record, record};
    saver->history = record.history;
    saver->found_damage = saver->health == STORE_RECOVERED;
    if (saver->found_damage)
        pacing_request(&saver->pacing, daemon_now(display->daemon));
    display->inputs.ambient.shift = record.ambient_shift;
    initial->level = record.level;
    initial->counters = record.counters;
    initial->latched = saver->latched = load_latch(display);
}

static void *save_in_thread(void *context)
{
    struct save *save = context;
    char path[PATH_MAX];

    file_make_directory(save->directory);
    state_path(save->directory, save->name, path);
    save->result = store_save(path, &save->record);
    eventfd_write(save->done_fd, 1);
    return NULL;
}

static void save_free(struct save *save)
{
    sd_event_source_disable_unref(save->done);
    closep(&save->done_fd);
    free(save);
}

static void conclude(struct display *display, int result)
{
    struct saver *saver = &display->saver;

    saver->error = result;
    if (result >= 0)
        return;
    pacing_failed(&saver->pacing, daemon_now(display->daemon));
    log_limited(&saver->error_limit, LOG_WARNING, about(display),
                "cannot save the state in %s: %s; the backlight carries on. Check the disk",
                display->daemon->options.state_dir, strerror(-result));
}

static int on_saved(sd_event_source *source UNUSED, int fd UNUSED, uint32_t events UNUSED,
                    void *context)
{
    struct save *save = context;
    struct display *display = save->display;

    pthread_join(save->thread, NULL);
    display->daemon->saving = false;
    conclude(display, save->result);
    save_free(TAKE(display->saver.save));
    daemon_wake(display->daemon);
    return 0;
}

static int start_save(struct display *display, const struct record *record)
{
    struct save *save = malloc(sizeof(*save));
    pthread_attr_t attributes;

    if (!save)
        return -ENOMEM;
    *save = (struct save){display, display->daemon->options.state_dir, .record = *record,
                          .done_fd = eventfd(0, EFD_CLOEXEC)};
    TEXT_SET(save->name, "%s", display->config->name);
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_SIZE);
    int r = sd_event_add_io(display->daemon->event, &save->done, save->done_fd, EPOLLIN, on_saved,
                            save);
    if (r >= 0)
        r = -pthread_create(&save->thread, &attributes, save_in_thread, save);
    pthread_attr_destroy(&attributes);
    if (r < 0)
        save_free(save);
    else
        display->saver.save = save;
    display->daemon->saving = r >= 0;
    return r;
}

uint64_t saver_update(struct display *display, bool leaving, uint64_t now_us)
{
    const struct controller *controller = &display->controller;
    struct saver *saver = &display->saver;

    update_latch(display);
    saver->tried_last &= leaving;
    if (!display->daemon->options.state_dir || saver->health == STORE_BLOCKED)
        return NEVER;

    const struct record record = {controller->fade.target, display->inputs.ambient.shift,
                                  controller_counters(controller), saver->history};
    const enum pacing_hint hint = sequencer_is_down(&controller->sequencer) ? PACING_DOWN
                                  : display->inputs.ambient.read_us         ? PACING_AUTOMATIC
                                                                            : PACING_USUAL;
    const uint64_t due_us = pacing_due(&saver->pacing, &record, hint, now_us);
    if (now_us < due_us && !(leaving && due_us != NEVER && !saver->tried_last))
        return due_us;
    if (display->daemon->saving)
        return NEVER;

    saver->tried_last = leaving;
    pacing_saved(&saver->pacing, &record, now_us);
    const int r = start_save(display, &record);
    if (r < 0)
        conclude(display, r);
    return NEVER;
}

void saver_note_fault(struct display *display, enum fault fault)
{
    history_add(&display->saver.history, (struct past_fault){(uint64_t)time(NULL), fault,
                                                             display->controller.level_at_fault});
}

void saver_reset_lamp(struct display *display)
{
    const struct lamp_counters old = controller_counters(&display->controller);

    log_about(LOG_NOTICE, (struct log_subject){.display = display->config->name},
              "lamp counters reset, from %.1f h and %ju strikes", (double)old.alight_us / HOUR,
              (uintmax_t)old.strikes);
    controller_set_counters(&display->controller, (struct lamp_counters){0});
    display->saver.history = (struct history){0};
    pacing_request(&display->saver.pacing, daemon_now(display->daemon));
}

/* A save that is still under way is on a hung disk. Its thread is left to it, with its memory. */
void saver_deinit(struct saver *saver)
{
    if (!saver->save)
        return;
    saver->save->display->daemon->saving = false;
    pthread_detach(saver->save->thread);
    sd_event_source_disable_unref(TAKE(saver->save)->done);
}
