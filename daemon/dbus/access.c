#include "daemon/dbus/access.h"

#include "base/dbus.h"
#include "daemon/dbus/polkit.h"

#include <stdlib.h>
#include <systemd/sd-login.h>
#include <unistd.h>

#define REQUESTS_PER_CALLER 256
/* The bus tells us a new caller's user id only after all that the caller has sent so far. */
#define REQUESTS_BEFORE_UID 4096
#define TOO_MANY "too many of your calls await authorisation; let them finish first"
/* A bus never reuses a unique name, so a remembered user id cannot go stale; it only takes room. */
#define CALLERS_REMEMBERED 128

struct request {
    TAILQ_ENTRY(request) link;
    sd_bus_message *call;
    enum privilege privilege;
    access_handler handler;
    void *context;
};

struct caller {
    TAILQ_ENTRY(caller) link; /* the most recent first */
    struct access *access;
    char name[32];
    uid_t uid;
    bool uid_known;
    TAILQ_HEAD(requests, request) queue;
    size_t queued;
    sd_bus_slot *question;  /* the call whose answer the queue waits for */
    sd_bus_slot *departure; /* watches for the caller leaving, while polkit is being asked */
};

static const struct {
    const char *action;
    const char *denial;
} privileges[] = {
    [PRIVILEGE_CONTROL] =
        {"org.inverterd.control",
         "access denied: log in at this machine's own screen, use sudo, or have a "
         "polkit rule grant you org.inverterd.control (see inverterd(8))"},
    [PRIVILEGE_MAINTAIN] = {"org.inverterd.maintain",
                            "access denied: use sudo, or have a polkit rule grant you "
                            "org.inverterd.maintain (see inverterd(8))"},
    [PRIVILEGE_CONFIGURE] = {NULL, "access denied: use sudo"},
};

static void drop(struct caller *caller, struct request *request)
{
    TAILQ_REMOVE(&caller->queue, request, link);
    caller->queued--;
    sd_bus_message_unref(request->call);
    free(request);
}

static void caller_free(struct caller *caller)
{
    while (caller->queued > 0)
        drop(caller, TAILQ_FIRST(&caller->queue));
    sd_bus_slot_unref(caller->question);
    sd_bus_slot_unref(caller->departure);
    TAILQ_REMOVE(&caller->access->callers, caller, link);
    caller->access->caller_count--;
    free(caller);
}

static void make_room(struct access *access)
{
    struct caller *caller = TAILQ_LAST(&access->callers, callers);

    while (caller && access->caller_count >= CALLERS_REMEMBERED) {
        struct caller *newer = TAILQ_PREV(caller, callers, link);

        if (caller->queued == 0)
            caller_free(caller);
        caller = newer;
    }
}

static struct caller *caller_get(struct access *access, const char *name)
{
    struct caller *caller;

    TAILQ_FOREACH (caller, &access->callers, link)
        if (text_equal(caller->name, name))
            break;
    if (caller) {
        TAILQ_REMOVE(&access->callers, caller, link);
    } else {
        make_room(access);
        caller = calloc(1, sizeof(*caller));
        if (!caller || !TEXT_SET(caller->name, "%s", name)) {
            free(caller);
            return NULL;
        }
        caller->access = access;
        TAILQ_INIT(&caller->queue);
        access->caller_count++;
    }
    TAILQ_INSERT_HEAD(&access->callers, caller, link);
    return caller;
}

/* By user, not by session: a desktop's services run outside the login's own scope. */
static bool is_at_a_seat(uid_t uid)
{
    char **seats = NULL;
    const int count = sd_uid_get_seats(uid, true, &seats);
    bool found = false;

    for (int i = 0; i < count; i++) {
        found = found || sd_uid_is_on_seat(uid, true, seats[i]) > 0;
        free(seats[i]);
    }
    free(seats);
    return found;
}

static bool needs_no_prompt(const struct caller *caller, enum privilege privilege)
{
    return caller->uid == 0 || caller->uid == geteuid() ||
           (privilege == PRIVILEGE_CONTROL && is_at_a_seat(caller->uid));
}

static void finish_first(struct caller *caller, bool allowed)
{
    const struct request *request = TAILQ_FIRST(&caller->queue);
    CLEANUP(sd_bus_error_free) sd_bus_error error = SD_BUS_ERROR_NULL;
    const int r = allowed ? request->handler(request->context, request->call, &error)
                          : sd_bus_error_set(&error, SD_BUS_ERROR_ACCESS_DENIED,
                                             privileges[request->privilege].denial);

    if (r < 0)
        sd_bus_reply_method_errno(request->call, r, &error);
    drop(caller, TAILQ_FIRST(&caller->queue));
}

/* Nobody is left to get an error, so the log is the only place to say what happened. */
static void log_dropped(struct caller *caller)
{
    char others[32] = "";

    if (caller->queued > 1)
        TEXT_SET(others, " and %zu more", caller->queued - 1);
    log_limited(&caller->access->drop_limit, LOG_WARNING, (struct log_subject){0},
                "dropped %s%s from %s, which left the bus before it was authorised; a caller must "
                "wait for the reply, as 'dbus-send --print-reply', busctl and inverterctl do",
                sd_bus_message_get_member(TAILQ_FIRST(&caller->queue)->call), others, caller->name);
}

static int on_departure(sd_bus_message *signal, void *context, sd_bus_error *error UNUSED)
{
    struct caller *caller = context;
    const char *owner;

    if (sd_bus_message_get_destination(signal) ||
        sd_bus_message_read(signal, "sss", NULL, NULL, &owner) <= 0 || *owner)
        return 0;
    log_dropped(caller);
    polkit_cancel(sd_bus_message_get_bus(signal), caller->name);
    caller_free(caller);
    return 0;
}

/* Without a handler of its own, sd-bus would close the connection if the bus refused a match. */
static int on_match_added(sd_bus_message *reply UNUSED, void *context UNUSED,
                          sd_bus_error *error UNUSED)
{
    return 0;
}

static int on_verdict(sd_bus_message *answer, void *context, sd_bus_error *error);

static int ask_polkit(struct caller *caller, const struct request *request)
{
    char match[160];

    TEXT_SET(match, OWNER_MATCH("%s"), caller->name);
    const int r = caller->departure ? 0
                                    : sd_bus_add_match_async(sd_bus_message_get_bus(request->call),
                                                             &caller->departure, match,
                                                             on_departure, on_match_added, caller);
    return r < 0 ? r
                 : polkit_ask(request->call, privileges[request->privilege].action,
                              &caller->question, on_verdict, caller);
}

static void advance(struct caller *caller)
{
    /* Look at the seats once for the whole queue, which may be long. */
    const bool allowed[] = {
        [PRIVILEGE_CONTROL] = needs_no_prompt(caller, PRIVILEGE_CONTROL),
        [PRIVILEGE_MAINTAIN] = needs_no_prompt(caller, PRIVILEGE_MAINTAIN),
        [PRIVILEGE_CONFIGURE] = needs_no_prompt(caller, PRIVILEGE_CONFIGURE),
    };

    while (caller->queued > 0) {
        const struct request *request = TAILQ_FIRST(&caller->queue);

        if (!allowed[request->privilege] && privileges[request->privilege].action &&
            ask_polkit(caller, request) >= 0)
            return;
        finish_first(caller, allowed[request->privilege]);
    }
    caller->departure = sd_bus_slot_unref(caller->departure);
}

static int on_verdict(sd_bus_message *answer, void *context, sd_bus_error *error UNUSED)
{
    struct caller *caller = context;

    caller->question = sd_bus_slot_unref(caller->question);
    finish_first(caller, polkit_allows(answer));
    advance(caller);
    return 0;
}

static int on_uid(sd_bus_message *reply, void *context, sd_bus_error *error UNUSED)
{
    struct caller *caller = context;

    caller->question = sd_bus_slot_unref(caller->question);
    caller->uid_known = !sd_bus_message_is_method_error(reply, NULL) &&
                        sd_bus_message_read(reply, "u", &caller->uid) > 0;
    if (caller->uid_known) {
        advance(caller);
        while (caller->queued > REQUESTS_PER_CALLER) {
            struct request *last = TAILQ_LAST(&caller->queue, requests);

            sd_bus_reply_method_errorf(last->call, SD_BUS_ERROR_LIMITS_EXCEEDED, TOO_MANY);
            drop(caller, last);
        }
        return 0;
    }
    if (caller->queued > 0 && sd_bus_message_is_method_error(reply, SD_BUS_ERROR_NAME_HAS_NO_OWNER))
        log_dropped(caller);
    while (caller->queued > 0)
        finish_first(caller, false);
    caller_free(caller);
    return 0;
}

static int enqueue(struct caller *caller, struct request request, sd_bus_error *error)
{
    if (caller->queued >= (caller->uid_known ? REQUESTS_PER_CALLER : REQUESTS_BEFORE_UID))
        return sd_bus_error_set(error, SD_BUS_ERROR_LIMITS_EXCEEDED, TOO_MANY);

    struct request *kept = malloc(sizeof(*kept));
    if (!kept)
        return -ENOMEM;
    *kept = request;
    sd_bus_message_ref(kept->call);
    TAILQ_INSERT_TAIL(&caller->queue, kept, link);
    caller->queued++;
    return 1;
}

void access_init(struct access *access, bool user_bus)
{
    *access = (struct access){.user_bus = user_bus};
    TAILQ_INIT(&access->callers);
}

int access_request(struct access *access, sd_bus_message *call, enum privilege privilege,
                   access_handler handler, void *context, sd_bus_error *error)
{
    if (access->user_bus)
        return handler(context, call, error);

    const char *sender = sd_bus_message_get_sender(call);
    struct caller *caller = sender ? caller_get(access, sender) : NULL;
    if (!caller)
        return -ENOMEM;
    if (caller->uid_known && caller->queued == 0 && needs_no_prompt(caller, privilege))
        return handler(context, call, error);

    const struct request request = {
        .call = call, .privilege = privilege, .handler = handler, .context = context};
    int r = 0;
    if (!caller->uid_known && !caller->question)
        r = sd_bus_call_method_async(sd_bus_message_get_bus(call), &caller->question,
                                     "org.freedesktop.DBus", "/org/freedesktop/DBus",
                                     "org.freedesktop.DBus", "GetConnectionUnixUser", on_uid,
                                     caller, "s", caller->name);
    if (r >= 0)
        r = enqueue(caller, request, error);
    if (r >= 0 && !caller->question)
        advance(caller);
    return r;
}

void access_forget_all(struct access *access)
{
    for (struct caller *caller = TAILQ_FIRST(&access->callers), *next; caller; caller = next) {
        next = TAILQ_NEXT(caller, link);
        caller_free(caller);
    }
}
