/* The methods of the Display interface. */
#pragma once

#include "daemon/dbus/access.h"
#include "daemon/dbus/objects.h"
#include "daemon/dbus/replies.h"

struct methods {
    const struct objects *objects;
    struct access *access;
    struct replies *replies;
};

int methods_attach(struct methods *methods, sd_bus *bus);
