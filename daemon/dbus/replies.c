#include "daemon/dbus/replies.h"

#include "base/dbus.h"

#include <stdlib.h>

/* Room for a new caller's whole first burst, which access.c hands over at once. */
#define REPLIES_PER_CALLER 8192
#define REPLIES_WITHIN_T2_T3 100

#define FOR_EACH_REPLY(reply, replies)                                                             \
    for (struct reply *reply = TAILQ_FIRST(&(replies)->waiting), *following;                       \
         reply && (following = TAILQ_NEXT(reply, link), true); reply = following)

void replies_init(struct replies *replies)
{
    TAILQ_INIT(&replies->waiting);
    replies->count = 0;
}

static bool has_too_many(struct replies *replies, const char *sender)
{
    size_t count = 0;

    if (replies->count < REPLIES_PER_CALLER)
        return false;
    FOR_EACH_REPLY (reply, replies)
        count += text_equal(sd_bus_message_get_sender(reply->call), sender);
    return count >= REPLIES_PER_CALLER;
}

int replies_add(struct replies *replies, struct reply reply, sd_bus_error *error)
{
    if (!sd_bus_message_get_expect_reply(reply.call))
        return 0;
    if (has_too_many(replies, sd_bus_message_get_sender(reply.call)))
        return sd_bus_error_set(error, SD_BUS_ERROR_LIMITS_EXCEEDED,
                                "too many of your calls are waiting; let them finish first");

    struct reply *kept = malloc(sizeof(*kept));
    if (!kept)
        return -ENOMEM;
    *kept = reply;
    sd_bus_message_ref(kept->call);
    TAILQ_INSERT_TAIL(&replies->waiting, kept, link);
    replies->count++;
    return 0;
}

static void drop(struct replies *replies, struct reply *reply)
{
    TAILQ_REMOVE(&replies->waiting, reply, link);
    replies->count--;
    sd_bus_message_unref(reply->call);
    free(reply);
}

static void succeed(struct replies *replies, struct reply *reply)
{
    sd_bus_reply_method_return(reply->call, "");
    drop(replies, reply);
}

static void fail(struct replies *replies, struct reply *reply, const char *name, const char *why)
{
    sd_bus_reply_method_errorf(reply->call, name, "%s", why);
    drop(replies, reply);
}

static const char *explain_override(const struct display *display)
{
    static const char *const reasons[OVERRIDE_COUNT] = {
        [OVERRIDE_SHUTDOWN] = "the display is shutting down",
        [OVERRIDE_SLEEP] = "the system is going to sleep; the lamp lights when it resumes",
        [OVERRIDE_LID] = "the lid is shut; the lamp lights when it opens",
        [OVERRIDE_SCREEN_OFF] =
            "the desktop has turned the screen off; the lamp lights when it wakes",
        [OVERRIDE_BL_POWER] =
            "bl_power of the backlight_name device is set; the lamp lights when 0 is written to it",
        [OVERRIDE_FOLLOWED_BL_POWER] =
            "bl_power of the followed backlight is set; the lamp lights when it returns to 0",
    };

    return reasons[display_first_override(display)]
               ?: "VDD is off, and something else owns it; the lamp lights when it returns";
}

static void answer_target(struct replies *replies, struct reply *reply)
{
    const struct display *display = reply->display;
    const enum outcome outcome = display_target_outcome(display, reply->target);

    if (outcome == OUTCOME_REACHED)
        succeed(replies, reply);
    else if (outcome == OUTCOME_FAILED && display_fault(display) != FAULT_NONE)
        fail(replies, reply, ERROR_FAULT, display_explain_fault(display, reply->target).text);
    else if (outcome == OUTCOME_FAILED)
        fail(replies, reply, ERROR_OVERRIDDEN, explain_override(display));
}

static void answer_level(struct replies *replies, struct reply *reply)
{
    const enum outcome outcome = display_level_outcome(reply->display);

    if (outcome == OUTCOME_FAILED) {
        fail(replies, reply, ERROR_FAULT, display_explain_write_failure(reply->display).text);
    } else if (outcome == OUTCOME_REACHED) {
        sd_bus_reply_method_return(reply->call, "d", level_to_percent(reply->level));
        drop(replies, reply);
    }
}

void replies_send(struct replies *replies, bool in_window)
{
    const size_t before = replies->count;

    FOR_EACH_REPLY (reply, replies) {
        /* The tick that ends T2 or T3 answers the rest. */
        if (in_window && before - replies->count >= REPLIES_WITHIN_T2_T3)
            return;
        if (reply->what == WAIT_LEVEL)
            answer_level(replies, reply);
        else if (reply->what == WAIT_TARGET)
            answer_target(replies, reply);
    }
}

void replies_override(struct replies *replies, const struct display *display, enum target target)
{
    FOR_EACH_REPLY (reply, replies)
        if (reply->display == display && reply->what == WAIT_TARGET && reply->target != target)
            fail(replies, reply, ERROR_OVERRIDDEN, "a later request overrode this one");
}

void replies_begin_reload(struct replies *replies)
{
    FOR_EACH_REPLY (reply, replies)
        if (reply->what == WAIT_NEXT_RELOAD)
            reply->what = WAIT_THIS_RELOAD;
}

void replies_end_reload(struct replies *replies, const char *failure)
{
    FOR_EACH_REPLY (reply, replies) {
        if (reply->what == WAIT_THIS_RELOAD && failure)
            fail(replies, reply, ERROR_CONFIG, failure);
        else if (reply->what == WAIT_THIS_RELOAD)
            succeed(replies, reply);
    }
}

void replies_cancel(struct replies *replies, const struct display *display, const char *why)
{
    FOR_EACH_REPLY (reply, replies)
        if (!display || reply->display == display)
            fail(replies, reply, ERROR_OVERRIDDEN, why);
}
