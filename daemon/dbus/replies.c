#include "daemon/dbus/replies.h"

#include "daemon/display/display.h"

#include <stdlib.h>

#define REPLIES_IN_A_WINDOW 100

#define FOR_EACH_WAITER(waiter, daemon)                                                            \
    for (struct waiter *waiter = TAILQ_FIRST(&(daemon)->waiters), *following;                      \
         waiter && (following = TAILQ_NEXT(waiter, link), true); waiter = following)

static bool has_too_many(struct daemon *daemon, const char *sender)
{
    size_t count = 0;

    if (daemon->waiter_count < WAITERS_PER_CALLER)
        return false;
    FOR_EACH_WAITER (waiter, daemon)
        count += text_equal(sd_bus_message_get_sender(waiter->call), sender);
    return count >= WAITERS_PER_CALLER;
}

int waiter_add(struct daemon *daemon, struct waiter waiter, sd_bus_error *error)
{
    if (!sd_bus_message_get_expect_reply(waiter.call))
        return 0;
    if (has_too_many(daemon, sd_bus_message_get_sender(waiter.call)))
        return sd_bus_error_set(error, SD_BUS_ERROR_LIMITS_EXCEEDED,
                                "too many of your calls are waiting; let them finish first");

    struct waiter *kept = malloc(sizeof(*kept));
    if (!kept)
        return -ENOMEM;
    *kept = waiter;
    sd_bus_message_ref(kept->call);
    TAILQ_INSERT_TAIL(&daemon->waiters, kept, link);
    daemon->waiter_count++;
    return 0;
}

static void drop(struct daemon *daemon, struct waiter *waiter)
{
    TAILQ_REMOVE(&daemon->waiters, waiter, link);
    daemon->waiter_count--;
    sd_bus_message_unref(waiter->call);
    free(waiter);
}

static void succeed(struct daemon *daemon, struct waiter *waiter)
{
    sd_bus_reply_method_return(waiter->call, "");
    drop(daemon, waiter);
}

static void fail(struct daemon *daemon, struct waiter *waiter, const char *name, const char *why)
{
    sd_bus_reply_method_errorf(waiter->call, name, "%s", why);
    drop(daemon, waiter);
}

static const char *explain_override(const struct controller *controller)
{
    static const char *const reasons[OVERRIDE_COUNT] = {
        [OVERRIDE_SHUTDOWN] = "the display is shutting down",
        [OVERRIDE_SLEEP] = "the system is going to sleep; the lamp lights when it resumes",
        [OVERRIDE_LID] = "the lid is shut; the lamp lights when it opens",
        [OVERRIDE_SCREEN_OFF] =
            "the desktop has turned the screen off; the lamp lights when it wakes",
    };

    return reasons[wanted_decide(&controller->wanted).override]
               ?: "VDD is off, and something else owns it; the lamp lights when it returns";
}

static void resolve_target(struct daemon *daemon, struct waiter *waiter)
{
    const struct controller *controller = &waiter->display->controller;
    const enum outcome outcome = controller_outcome(controller, waiter->target);
    const enum fault fault = supervisor_fault(&controller->supervisor);

    if (outcome == OUTCOME_REACHED) {
        succeed(daemon, waiter);
    } else if (outcome == OUTCOME_FAILED && fault != FAULT_NONE) {
        fail(daemon, waiter, ERROR_FAULT,
             explain_fault(waiter->display, waiter->target == TARGET_LIT ? fault : FAULT_BUS_ERROR)
                 .text);
    } else if (outcome == OUTCOME_FAILED) {
        fail(daemon, waiter, ERROR_OVERRIDDEN, explain_override(controller));
    }
}

static void resolve_level(struct daemon *daemon, struct waiter *waiter)
{
    const struct controller *controller = &waiter->display->controller;

    if (supervisor_fault(&controller->supervisor) == FAULT_BUS_ERROR) {
        fail(daemon, waiter, ERROR_FAULT, explain_fault(waiter->display, FAULT_BUS_ERROR).text);
    } else if (controller_level_settled(controller)) {
        sd_bus_reply_method_return(waiter->call, "d", level_to_percent(waiter->level));
        drop(daemon, waiter);
    }
}

void waiters_resolve(struct daemon *daemon)
{
    const size_t before = daemon->waiter_count;
    const bool in_window = scheduler_in_window(&daemon->scheduler);

    FOR_EACH_WAITER (waiter, daemon) {
        /* The tick that ends the window answers the rest. */
        if (in_window && before - daemon->waiter_count >= REPLIES_IN_A_WINDOW)
            return;
        if (waiter->what == WAIT_LEVEL)
            resolve_level(daemon, waiter);
        else if (waiter->what == WAIT_TARGET)
            resolve_target(daemon, waiter);
    }
}

void waiters_override(struct display *display, enum target target)
{
    FOR_EACH_WAITER (waiter, display->daemon)
        if (waiter->display == display && waiter->what == WAIT_TARGET && waiter->target != target)
            fail(display->daemon, waiter, ERROR_OVERRIDDEN, "a later request overrode this one");
}

void waiters_begin_reload(struct daemon *daemon)
{
    FOR_EACH_WAITER (waiter, daemon)
        if (waiter->what == WAIT_NEXT_RELOAD)
            waiter->what = WAIT_THIS_RELOAD;
}

void waiters_end_reload(struct daemon *daemon, const char *failure)
{
    FOR_EACH_WAITER (waiter, daemon) {
        if (waiter->what == WAIT_THIS_RELOAD && failure)
            fail(daemon, waiter, ERROR_CONFIG, failure);
        else if (waiter->what == WAIT_THIS_RELOAD)
            succeed(daemon, waiter);
    }
}

void waiters_cancel(struct daemon *daemon, const struct display *display, const char *why)
{
    FOR_EACH_WAITER (waiter, daemon)
        if (!display || waiter->display == display)
            fail(daemon, waiter, ERROR_OVERRIDDEN, why);
}
