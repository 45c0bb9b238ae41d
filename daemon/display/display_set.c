#include "daemon/display/display_set.h"

#include "base/cleanup.h"
#include "daemon/base/runtime.h"
#include "daemon/dbus/replies.h"
#include "daemon/display/display.h"
#include "daemon/display/eeprom.h"
#include "daemon/display/simulation.h"

/* A hung disk must not keep a rewired display dark. */
#define SAVE_TIMEOUT_US (5 * SECOND)

int display_set_read_config(const struct daemon *daemon, struct config *config,
                            struct report *report)
{
    const struct options *options = &daemon->options;

    return options->config ? config_load(config, options->config, options->panel_dir, report)
                           : simulation_config(options, config, report);
}

/* The config cannot tell that a bus's name and its number are the same bus. */
static int check_addresses(const struct display_set *set, struct report *report)
{
    const struct display *displays[DISPLAYS_MAX];
    const size_t count = set->count;

    for (size_t i = 0; i < count; i++)
        displays[i] =
            set->entries[i].keeps_running ? set->entries[i].same_name : set->entries[i].next;
    for (size_t j = 0; j < count; j++) {
        for (size_t i = 0; i < j; i++) {
            const struct smbus *a = displays[i]->hardware.smbus, *b = displays[j]->hardware.smbus;
            const int64_t address = displays[j]->config->settings.wiring.i2c_address;

            if (!a || !b || a->adapter < 0 || a->adapter != b->adapter ||
                address != displays[i]->config->settings.wiring.i2c_address)
                continue;
            display_config_locate(displays[j]->config, "i2c_address", report);
            return report_error(report, -EADDRINUSE,
                                "i2c_address claims the same address on i2c-%d as [display %s]; "
                                "change one",
                                a->adapter, displays[i]->config->name);
        }
    }
    return 0;
}

static bool holds_line(const struct daemon *daemon, const struct line_spec *spec)
{
    FOR_EACH_DISPLAY (display, daemon)
        for (enum line role = 0; role < LINE_COUNT; role++)
            if (line_is_same(&display->config->settings.wiring.lines[role], spec))
                return true;
    return false;
}

static int prepare_entry(struct daemon *daemon, struct display_set_entry *entry,
                         struct report *report)
{
    const struct display_config *config = entry->next->config;

    FOR_EACH_DISPLAY (display, daemon)
        if (text_equal(display->config->name, config->name))
            entry->same_name = display;
    if (eeprom_identify_early(entry->next, entry->same_name, report) < 0)
        return -EINVAL;
    entry->keeps_running =
        entry->same_name &&
        settings_same_wiring(&entry->same_name->config->settings, &config->settings);
    if (entry->keeps_running)
        return 0;

    /* The lines that we hold ourselves are claimed once their display has let them go. */
    struct wiring available = config->settings.wiring;
    for (enum line role = 0; role < LINE_COUNT; role++)
        if (holds_line(daemon, &available.lines[role]))
            available.lines[role] = (struct line_spec){0};
    return display_open(entry->next, &available, report);
}

/* Changes no output, and no running display. */
static int prepare(struct daemon *daemon, struct config *config, struct report *report)
{
    struct display_set *set = &daemon->set;
    bool failed = false;

    for (size_t i = 0; i < config->count; i++) {
        struct display *next = display_new(daemon, TAKE(config->displays[i]), report);

        if (!next)
            return -ENOMEM;
        set->entries[set->count] = (struct display_set_entry){.next = next};
        failed |= prepare_entry(daemon, &set->entries[set->count++], report) < 0;
    }
    return failed ? -ENODEV : check_addresses(set, report);
}

static bool is_retiring(const struct display_set *set, const struct display *display)
{
    for (size_t i = 0; i < set->count; i++)
        if (set->entries[i].same_name == display)
            return !set->entries[i].keeps_running;
    return true;
}

static void discard(struct display_set *set)
{
    while (set->count > 0)
        display_free(set->entries[--set->count].next);
    set->save_deadline_us = 0;
}

/* Gives the displays that have powered down their devices and their lamps back. */
static void roll_back(struct daemon *daemon, struct report *report)
{
    size_t kept = 0;

    discard(&daemon->set);
    FOR_EACH_DISPLAY (display, daemon) {
        if (display->running ||
            display_open(display, &display->config->settings.wiring, report) >= 0)
            daemon->displays[kept++] = display;
        else
            display_free(display);
    }
    daemon->count = kept;
    FOR_EACH_DISPLAY (display, daemon) {
        if (!display->running)
            display_start(display, display);
        display_override(display, OVERRIDE_SHUTDOWN, daemon->stop_by_us != 0);
    }
}

/* Every display that retires is down by now. */
static int commit(struct daemon *daemon, struct report *report)
{
    struct display_set *set = &daemon->set;
    struct display *retired[DISPLAYS_MAX];
    size_t retired_count = 0;

    FOR_EACH_DISPLAY (display, daemon) {
        if (is_retiring(set, display)) {
            display_close(display);
            retired[retired_count++] = display;
        }
    }
    for (struct display_set_entry *e = set->entries; e < set->entries + set->count; e++)
        if (!e->keeps_running &&
            display_open(e->next, &e->next->config->settings.wiring, report) < 0)
            return -ENODEV;

    daemon->count = set->count;
    for (size_t i = 0; i < set->count; i++) {
        struct display_set_entry *entry = &set->entries[i];

        daemon->displays[i] = entry->keeps_running ? entry->same_name : TAKE(entry->next);
        if (entry->keeps_running) {
            entry->same_name->awaits_edid = entry->next->awaits_edid;
            display_reconfigure(entry->same_name, TAKE(entry->next->config));
        }
    }
    runtime_write_snapshot(daemon);
    for (size_t i = 0; i < set->count; i++)
        if (!set->entries[i].keeps_running)
            display_start(daemon->displays[i], set->entries[i].same_name);

    while (retired_count > 0)
        display_free(retired[--retired_count]);
    discard(set);
    return 0;
}

int display_set_begin(struct daemon *daemon, struct config *config, struct report *report)
{
    const int r = prepare(daemon, config, report);

    return r < 0 ? r : commit(daemon, report);
}

void display_set_end(struct daemon *daemon)
{
    discard(&daemon->set);
    FOR_EACH_DISPLAY (display, daemon)
        display_free(display);
    daemon->count = 0;
}

void display_set_request_reload(struct daemon *daemon)
{
    daemon->set.requested = true;
    daemon_wake(daemon);
}

static void conclude(struct daemon *daemon, int result, struct report *report)
{
    if (result < 0) {
        roll_back(daemon, report);
        report_at(report, NULL, 0);
        report_error(report, result, "nothing was reloaded; the running config stays in force");
    }
    log_report(report);
    if (result >= 0)
        log_line(LOG_INFO, "reloaded");
    if (result >= 0 && daemon->count > 0)
        publish_everything(daemon->displays[0]);
    waiters_end_reload(daemon, result < 0 ? report_text(report) : NULL);
}

static void begin_reload(struct daemon *daemon)
{
    CLEANUP(config_deinit) struct config config = {0};
    CLEANUP(report_deinit) struct report report = {0};

    daemon->set.requested = false;
    waiters_begin_reload(daemon);
    int r = display_set_read_config(daemon, &config, &report);
    if (r >= 0)
        r = prepare(daemon, &config, &report);
    if (r < 0) {
        conclude(daemon, r, &report);
        return;
    }

    log_report(&report);
    daemon->set.save_deadline_us = daemon_now(daemon) + SAVE_TIMEOUT_US;
    FOR_EACH_DISPLAY (display, daemon)
        if (is_retiring(&daemon->set, display))
            display_override(display, OVERRIDE_SHUTDOWN, true);
}

bool display_set_advance(struct daemon *daemon)
{
    CLEANUP(report_deinit) struct report report = {0};
    int r = 0;

    if (daemon->set.save_deadline_us == 0) {
        const bool begins = daemon->set.requested && daemon->stop_by_us == 0;

        if (begins)
            begin_reload(daemon);
        return begins;
    }

    FOR_EACH_DISPLAY (display, daemon) {
        if (!is_retiring(&daemon->set, display))
            continue;
        if (!display_is_leaving(display) ||
            (daemon->saving && daemon_now(daemon) < daemon->set.save_deadline_us))
            return false;
        if (!sequencer_is_down(&display->controller.sequencer))
            r = report_error(&report, -EIO, "display %s cannot power down: %s",
                             display->config->name, explain_fault(display, FAULT_BUS_ERROR).text);
    }
    if (daemon->stop_by_us)
        r = report_error(&report, -ESHUTDOWN, "the daemon is stopping");
    conclude(daemon, r < 0 ? r : commit(daemon, &report), &report);
    return true;
}
