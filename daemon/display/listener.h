/* How the displays tell the layers above them of changes, without knowing who listens. */
#pragma once

struct display;

enum event_type {
    EVENT_ADDED,
    EVENT_REMOVED,         /* the display can be read until the listener returns */
    EVENT_RECONFIGURED,    /* it has a new config, with the same wiring */
    EVENT_REWIRED,         /* it has a new config, with other wiring */
    EVENT_STATE_CHANGED,   /* its state or its fault */
    EVENT_LEVEL_REQUESTED, /* `text` is the cause, a string constant */
    EVENT_RELOAD_STARTED,  /* these two have no display */
    EVENT_RELOAD_FINISHED, /* `text` says why it failed, or is NULL */
};

struct event {
    enum event_type type;
    struct display *display;
    const char *text;
};

/* Embed this, and pass it to display_set_listen(). */
struct listener {
    void (*notify)(struct listener *listener, const struct event *event);
    struct listener *next;
};

static inline void listeners_notify(struct listener *first, struct event event)
{
    for (struct listener *listener = first; listener; listener = listener->next)
        listener->notify(listener, &event);
}
