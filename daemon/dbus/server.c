#include "daemon/dbus/server.h"

#include "daemon/dbus/signals.h"

static int attach(struct connection *connection)
{
    struct server *server = CONTAINER_OF(connection, struct server, connection);
    int r = manager_attach(&server->manager, connection->bus);

    if (r >= 0)
        r = methods_attach(&server->methods, connection->bus);
    if (r >= 0)
        r = objects_attach(&server->objects, connection->bus);
    return r < 0 || connection->user_bus ? r : logind_attach(&server->logind, connection->bus);
}

static void detach(struct connection *connection)
{
    struct server *server = CONTAINER_OF(connection, struct server, connection);

    manager_detach(&server->manager);
    replies_cancel(&server->replies, NULL, "the daemon is leaving the bus");
    access_forget_all(&server->access);
    logind_detach(&server->logind);
}

static void on_display_event(struct server *server, struct object *object,
                             const struct event *event)
{
    sd_bus *bus = connection_bus(&server->connection);

    if (event->type == EVENT_LEVEL_REQUESTED)
        object->cause = event->text;
    else
        object->urgent = true;

    if (event->type == EVENT_REMOVED || event->type == EVENT_REWIRED)
        signals_removed(bus, object);
    if (event->type == EVENT_ADDED || event->type == EVENT_REWIRED)
        signals_added(bus, object);
    if (event->type == EVENT_REMOVED)
        objects_remove(&server->objects, object);
}

static void on_reload_finished(struct server *server, const char *failure)
{
    struct object *first = objects_for_display(
        &server->objects, objects_find_display(&server->objects, DISPLAYS_PATH "/auto"));

    if (!failure && first)
        signals_resend_all(first);
    replies_end_reload(&server->replies, failure);
}

static void on_event(struct listener *listener, const struct event *event)
{
    struct server *server = CONTAINER_OF(listener, struct server, listener);

    switch (event->type) {
    case EVENT_RELOAD_STARTED:
        replies_begin_reload(&server->replies);
        return;
    case EVENT_RELOAD_FINISHED:
        on_reload_finished(server, event->text);
        return;
    case EVENT_ADDED:
        display_override(event->display, OVERRIDE_SLEEP, server->logind.sleeping);
        display_inhibit_idle(event->display, server->logind.idle_inhibited);
        objects_add(&server->objects, event->display);
        break;
    case EVENT_REMOVED:
        replies_cancel(&server->replies, event->display, "the display is being removed");
        break;
    default:
        break;
    }

    struct object *object = objects_for_display(&server->objects, event->display);
    if (object)
        on_display_event(server, object, event);
}

void server_init(struct server *server, struct loop *loop, struct reload *reload, bool user_bus)
{
    const bool simulated = *display_set_sources(reload->set).simulated_panel;

    *server = (struct server){
        .listener.notify = on_event,
        .connection = {.loop = loop, .user_bus = user_bus, .attach = attach, .detach = detach},
        .objects.set = reload->set,
        .manager = {.reload = reload, .access = &server->access, .replies = &server->replies},
        .methods = {.objects = &server->objects,
                    .access = &server->access,
                    .replies = &server->replies},
        .logind = {.set = reload->set, .quiet = simulated, .inhibitor = -1},
    };
    access_init(&server->access, user_bus);
    replies_init(&server->replies);
    display_set_listen(reload->set, &server->listener);
}

int server_connect(struct server *server, struct report *report)
{
    return connection_open(&server->connection, report);
}

void server_disconnect(struct server *server)
{
    connection_close(&server->connection);
}

uint64_t server_update(struct server *server)
{
    const struct display_set *set = server->objects.set;
    uint64_t due_us = NEVER;

    replies_send(&server->replies, display_set_in_window(set));
    for (size_t i = 0; i < server->objects.count; i++) {
        struct object *object = server->objects.of[i];
        const uint64_t signal_us = signals_send(connection_bus(&server->connection), object,
                                                object->display == set->displays[0]);

        due_us = MIN(due_us, signal_us);
    }
    logind_update(&server->logind);
    return due_us;
}
