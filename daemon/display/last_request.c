#include "daemon/display/last_request.h"

#include "daemon/display/internal.h"

/* Long enough for most boots to mount /var, and short enough for someone in emergency mode. */
#define WAIT_US (10 * SECOND)

static const enum target targets[REQUEST_COUNT] = {
    [REQUEST_NONE] = TARGET_LIT,
    [REQUEST_OFF] = TARGET_OFF,
    [REQUEST_BLANK] = TARGET_BLANK,
    [REQUEST_ON] = TARGET_LIT,
};

static bool is_in_use(const struct display *display)
{
    return display->config->settings.start == START_LAST;
}

bool last_request_is_waiting(const struct display *display)
{
    return display->last_request.wait_until_us != 0;
}

static struct log_subject about(const struct display *display)
{
    return (struct log_subject){.display = display->config->name};
}

/* Asking again for a lamp that is wanted would give it a strike outside the budget. */
static void move_to(struct display *display, enum target target)
{
    if (target == display->controller.wanted.request)
        return;
    controller_request(&display->controller, target);
    loop_wake(display->context->loop);
}

void last_request_restore(struct display *display, enum stored_request request)
{
    if (!is_in_use(display) || request == REQUEST_NONE || request == display->last_request.stored)
        return;
    display->last_request = (struct last_request){.stored = request};
    if (request != REQUEST_ON)
        log_about(LOG_INFO, about(display),
                  "start = last, and it was last switched off; 'inverterctl on' lights it");
    move_to(display, targets[request]);
}

void last_request_begin(struct display *display)
{
    struct saver *saver = &display->saver;

    if (!is_in_use(display))
        saver_set_request(saver, REQUEST_NONE);
    /* A daemon that keeps crashing would never get to the end of its wait. */
    if (!is_in_use(display) || display->last_request.stored != REQUEST_NONE ||
        !saver->awaits_disk || saver->crashed)
        return;
    log_about(LOG_INFO, about(display), "start = last, so waiting up to %ju s for %s",
              (uintmax_t)(WAIT_US / SECOND), saver->state_dir);
    display->last_request.wait_until_us = loop_now() + WAIT_US;
    move_to(display, TARGET_OFF);
}

void last_request_note(struct display *display)
{
    const enum target target = display->controller.wanted.request;
    const enum stored_request request = !is_in_use(display)      ? REQUEST_NONE
                                        : target == TARGET_OFF   ? REQUEST_OFF
                                        : target == TARGET_BLANK ? REQUEST_BLANK
                                                                 : REQUEST_ON;

    display->last_request = (struct last_request){.stored = request};
    saver_set_request(&display->saver, request);
}

void last_request_take_over(struct display *display)
{
    if (last_request_is_waiting(display))
        move_to(display, controller_present_target(&display->controller));
}

void last_request_start_changed(struct display *display)
{
    if (last_request_is_waiting(display))
        move_to(display, display->config->settings.start == START_OFF ? TARGET_OFF : TARGET_LIT);
    last_request_note(display);
}

uint64_t last_request_update(struct display *display)
{
    struct last_request *last = &display->last_request;

    if (!last_request_is_waiting(display))
        return NEVER;
    if (display->saver.awaits_disk && loop_now() < last->wait_until_us)
        return last->wait_until_us;
    last->wait_until_us = 0;
    log_about(LOG_INFO, about(display), "no stored request has been found, so the display is lit");
    move_to(display, TARGET_LIT);
    return NEVER;
}
