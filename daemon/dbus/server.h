/* All that the daemon does on D-Bus. It listens to the displays, and passes their changes on. */
#pragma once

#include "daemon/dbus/connection.h"
#include "daemon/dbus/logind.h"
#include "daemon/dbus/manager.h"
#include "daemon/dbus/methods.h"

struct server {
    struct listener listener;
    struct connection connection;
    struct objects objects;
    struct access access;
    struct replies replies;
    struct manager manager;
    struct methods methods;
    struct logind logind;
};

void server_init(struct server *server, struct loop *loop, struct reload *reload, bool user_bus);
/* See connection_open(). */
int server_connect(struct server *server, struct report *report);
void server_disconnect(struct server *server);
/* After each run of the displays: sends replies, then signals. Returns when due, or NEVER. */
uint64_t server_update(struct server *server);
