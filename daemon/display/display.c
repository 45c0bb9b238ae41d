#include "daemon/display/display.h"

#include "base/text.h"
#include "daemon/display/internal.h"
#include "daemon/display/last_request.h"

#include <math.h>
#include <stdlib.h>

static void set_level(struct display *display, uint16_t level, uint32_t fade_ms, const char *cause)
{
    controller_set_level(&display->controller, level, fade_ms);
    saver_note_level_set(&display->saver);
    listeners_notify(
        display->context->listeners,
        (struct event){.type = EVENT_LEVEL_REQUESTED, .display = display, .text = cause});
    loop_wake(display->context->loop);
}

void display_request_level(struct display *display, uint16_t level, uint32_t fade_ms,
                           const char *cause)
{
    if (display->config->settings.ambient_sensor[0])
        display->ambient.chosen = true;
    display->level_requested_us = loop_now();
    controller_note_activity(&display->controller);
    controller_dim(&display->controller, -1, 0);
    set_level(display, level, fade_ms, cause);
}

/* A person's request tries again at once. */
static void try_again(struct display *display)
{
    devices_recheck(&display->devices);
    if (display->controller.supervisor.no_edid) {
        display->edid_retry = (struct retry){0};
        controller_no_edid(&display->controller, false);
    }
}

void display_request_target(struct display *display, enum target target)
{
    controller_request(&display->controller, target);
    last_request_note(display);
    try_again(display);
    loop_wake(display->context->loop);
}

void display_override(struct display *display, enum override override, bool active)
{
    if (active == wanted_is_overridden(&display->controller.wanted, override))
        return;
    controller_override(&display->controller, override, active);
    loop_wake(display->context->loop);
}

void display_dim(struct display *display, int32_t level, uint32_t fade_ms)
{
    controller_dim(&display->controller, level, fade_ms);
    loop_wake(display->context->loop);
}

void display_reset_ambient(struct display *display)
{
    ambient_forget_shift(&display->ambient);
    loop_wake(display->context->loop);
}

void display_clear_fault(struct display *display)
{
    controller_clear_fault(&display->controller);
    try_again(display);
    loop_wake_now(display->context->loop);
}

void display_reset_lamp(struct display *display)
{
    const struct lamp_counters old = controller_counters(&display->controller);

    log_about(LOG_NOTICE, (struct log_subject){.display = display->config->name},
              "lamp counters reset, from %.1f h and %ju strikes", (double)old.alight_us / HOUR,
              (uintmax_t)old.strikes);
    controller_set_counters(&display->controller, (struct lamp_counters){0});
    display->history = (struct history){0};
    saver_note_lamp_reset(&display->saver);
    loop_wake_now(display->context->loop);
}

int display_simulate(struct display *display, const char *event, struct phrase *known)
{
    if (!display->devices.board)
        return -EOPNOTSUPP;

    *known = (struct phrase){0};
    for (enum sim_event each = 0; each < SIM_EVENT_COUNT; each++) {
        if (text_equal(event, sim_event_names[each])) {
            sim_board_inject(display->devices.board, each);
            devices_recheck(&display->devices);
            loop_wake_now(display->context->loop);
            return 0;
        }
        TEXT_ADD(known->text, "%s%s", *known->text ? ", " : "", sim_event_names[each]);
    }
    return -EINVAL;
}

void display_report_screen(struct display *display, bool on)
{
    controller_set_screen(&display->controller, on);
}

void display_report_light(struct display *display, double lux)
{
    const struct settings *settings = &display->config->settings;
    const uint16_t level = display_level(display);

    if (isnan(lux)) {
        display->ambient.read_us = 0;
        return;
    }
    const uint16_t wanted =
        ambient_level(&display->ambient, &settings->ambient, lux, level, loop_now());
    if (wanted != level)
        set_level(display, wanted, (uint32_t)(settings->ambient_fade_us / 1000), "ambient");
}

void display_report_activity(struct display *display)
{
    controller_note_activity(&display->controller);
}

void display_report_watching(struct display *display, bool watching)
{
    controller_watch_idle(&display->controller, watching);
}

void display_inhibit_idle(struct display *display, bool inhibited)
{
    if (inhibited == display->controller.idle.inhibited)
        return;
    controller_inhibit_idle(&display->controller, inhibited);
    loop_wake(display->context->loop);
}

void display_report_input_warnings(struct display *display, const char *lines)
{
    free(display->input_warnings);
    display->input_warnings = *lines ? strdup(lines) : NULL;
    loop_wake(display->context->loop);
}

const struct display_config *display_config(const struct display *display)
{
    return display->config;
}

const struct trace *display_trace(const struct display *display)
{
    return display->trace;
}

uint16_t display_level(const struct display *display)
{
    return display->controller.fade.target;
}

uint64_t display_level_requested_at(const struct display *display)
{
    return display->level_requested_us;
}

enum target display_target(const struct display *display)
{
    return display->controller.wanted.request;
}

enum state display_state(const struct display *display)
{
    return controller_state(&display->controller);
}

enum fault display_fault(const struct display *display)
{
    return supervisor_fault(&display->controller.supervisor);
}

enum override display_first_override(const struct display *display)
{
    return wanted_decide(&display->controller.wanted).override;
}

uint64_t display_next_poll(const struct display *display)
{
    return display->controller.supervisor.poll.at_us;
}

enum outcome display_target_outcome(const struct display *display, enum target target)
{
    const enum outcome outcome = controller_outcome(&display->controller, target);
    const bool will_try_devices =
        display->devices.stage != DEVICES_OPEN && display->devices.retry_at_us == 0 &&
        !wanted_is_overridden(&display->controller.wanted, OVERRIDE_SHUTDOWN);

    /* A request fails for a missing device only after one more look for it. */
    return outcome == OUTCOME_FAILED && will_try_devices ? OUTCOME_PENDING : outcome;
}

enum outcome display_level_outcome(const struct display *display)
{
    if (display_fault(display) == FAULT_BUS_ERROR &&
        display->controller.supervisor.io_allows != TARGET_LIT)
        return OUTCOME_FAILED;
    return controller_level_settled(&display->controller) ? OUTCOME_REACHED : OUTCOME_PENDING;
}

static struct explanation explain(const struct display *display, enum fault fault)
{
    struct explanation words;

    messages_explain(&display->messages, fault, words.text, sizeof(words.text));
    return words;
}

struct explanation display_explain_write_failure(const struct display *display)
{
    return explain(display,
                   display->controller.supervisor.no_device ? FAULT_NO_DEVICE : FAULT_BUS_ERROR);
}

struct explanation display_explain_fault(const struct display *display, enum target target)
{
    /* Any fault keeps the lamp dark, but only a failing write keeps it on. */
    return target == TARGET_LIT ? explain(display, display_fault(display))
                                : display_explain_write_failure(display);
}
