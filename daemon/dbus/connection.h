/* The connection to D-Bus, and our name on it. It is made whenever the bus comes or returns. */
#pragma once

#include "base/report.h"
#include "daemon/base/log.h"
#include "daemon/base/loop.h"

#include <systemd/sd-bus.h>

/* Set the first four members, and zero the rest. */
struct connection {
    struct loop *loop;
    bool user_bus;
    /* These are called for each new `bus`, and before it is closed. */
    int (*attach)(struct connection *connection);
    void (*detach)(struct connection *connection);

    sd_bus *bus;   /* NULL while there is none */
    bool starting; /* the start is waiting for our name */
    int refusal;
    sd_event_source *retry;
    struct log_limit log_limit;
};

/* Connects and takes our name, or explains why not. A missing system bus is no failure. */
int connection_open(struct connection *connection, struct report *report);
void connection_close(struct connection *connection);
/* The bus to send signals on, or NULL until it is ready, since they would only pile up. */
sd_bus *connection_bus(const struct connection *connection);
