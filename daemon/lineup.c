#include "lineup.h"

#include "base/cleanup.h"
#include "bus/waiter.h"
#include "display.h"
#include "eeprom.h"
#include "runtime.h"
#include "simulation.h"

/* A hung disk must not keep a rewired display dark. */
#define SAVE_TIMEOUT_US (5 * SECOND)

int lineup_read_config(const struct daemon *daemon, struct config *config, struct report *report)
{
    const struct options *options = &daemon->options;

    return options->config ? config_load(config, options->config, options->panel_dir, report)
                           : simulation_config(options, config, report);
}

/* The config cannot tell that a bus's name and its number are the same bus. */
static int check_addresses(const struct lineup *lineup, struct report *report)
{
    const struct display *displays[DISPLAYS_MAX];
    const size_t count = lineup->count;

    for (size_t i = 0; i < count; i++)
        displays[i] = lineup->entries[i].keeps_running ? lineup->entries[i].same_name
                                                       : lineup->entries[i].next;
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

static int prepare_entry(struct daemon *daemon, struct lineup_entry *entry, struct report *report)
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
    struct lineup *lineup = &daemon->lineup;
    bool failed = false;

    for (size_t i = 0; i < config->count; i++) {
        struct display *next = display_new(daemon, TAKE(config->displays[i]), report);

        if (!next)
            return -ENOMEM;
        lineup->entries[lineup->count] = (struct lineup_entry){.next = next};
        failed |= prepare_entry(daemon, &lineup->entries[lineup->count++], report) < 0;
    }
    return failed ? -ENODEV : check_addresses(lineup, report);
}

static bool is_retiring(const struct lineup *lineup, const struct display *display)
{
    for (size_t i = 0; i < lineup->count; i++)
        if (lineup->entries[i].same_name == display)
            return !lineup->entries[i].keeps_running;
    return true;
}

static void discard(struct lineup *lineup)
{
    while (lineup->count > 0)
        display_free(lineup->entries[--lineup->count].next);
    lineup->save_deadline_us = 0;
}

/* Gives the displays that have powered down their devices and their lamps back. */
static void roll_back(struct daemon *daemon, struct report *report)
{
    size_t kept = 0;

    discard(&daemon->lineup);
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
    struct lineup *lineup = &daemon->lineup;
    struct display *retired[DISPLAYS_MAX];
    size_t retired_count = 0;

    FOR_EACH_DISPLAY (display, daemon) {
        if (is_retiring(lineup, display)) {
            display_close(display);
            retired[retired_count++] = display;
        }
    }
    for (struct lineup_entry *e = lineup->entries; e < lineup->entries + lineup->count; e++)
        if (!e->keeps_running &&
            display_open(e->next, &e->next->config->settings.wiring, report) < 0)
            return -ENODEV;

    daemon->count = lineup->count;
    for (size_t i = 0; i < lineup->count; i++) {
        struct lineup_entry *entry = &lineup->entries[i];

        daemon->displays[i] = entry->keeps_running ? entry->same_name : TAKE(entry->next);
        if (entry->keeps_running) {
            entry->same_name->awaits_edid = entry->next->awaits_edid;
            display_reconfigure(entry->same_name, TAKE(entry->next->config));
        }
    }
    runtime_write_snapshot(daemon);
    for (size_t i = 0; i < lineup->count; i++)
        if (!lineup->entries[i].keeps_running)
            display_start(daemon->displays[i], lineup->entries[i].same_name);

    while (retired_count > 0)
        display_free(retired[--retired_count]);
    discard(lineup);
    return 0;
}

int lineup_begin(struct daemon *daemon, struct config *config, struct report *report)
{
    const int r = prepare(daemon, config, report);

    return r < 0 ? r : commit(daemon, report);
}

void lineup_end(struct daemon *daemon)
{
    discard(&daemon->lineup);
    FOR_EACH_DISPLAY (display, daemon)
        display_free(display);
    daemon->count = 0;
}

void lineup_request_reload(struct daemon *daemon)
{
    daemon->lineup.requested = true;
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

    daemon->lineup.requested = false;
    waiters_begin_reload(daemon);
    int r = lineup_read_config(daemon, &config, &report);
    if (r >= 0)
        r = prepare(daemon, &config, &report);
    if (r < 0) {
        conclude(daemon, r, &report);
        return;
    }

    log_report(&report);
    daemon->lineup.save_deadline_us = daemon_now(daemon) + SAVE_TIMEOUT_US;
    FOR_EACH_DISPLAY (display, daemon)
        if (is_retiring(&daemon->lineup, display))
            display_override(display, OVERRIDE_SHUTDOWN, true);
}

bool lineup_advance(struct daemon *daemon)
{
    CLEANUP(report_deinit) struct report report = {0};
    int r = 0;

    if (daemon->lineup.save_deadline_us == 0) {
        const bool begins = daemon->lineup.requested && daemon->stop_by_us == 0;

        if (begins)
            begin_reload(daemon);
        return begins;
    }

    FOR_EACH_DISPLAY (display, daemon) {
        if (!is_retiring(&daemon->lineup, display))
            continue;
        if (!display_is_leaving(display) ||
            (daemon->saving && daemon_now(daemon) < daemon->lineup.save_deadline_us))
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
