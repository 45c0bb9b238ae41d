/* The methods of the Manager and Display interfaces. */
#pragma once

#include "daemon/dbus/access.h"
#include "daemon/dbus/objects.h"
#include "daemon/dbus/replies.h"
#include "daemon/display/reload.h"

struct methods {
    const struct objects *objects;
    struct reload *reload;
    struct access access;
    struct replies replies;
};

void methods_init(struct methods *methods, const struct objects *objects, struct reload *reload,
                  bool user_bus);
int methods_attach(struct methods *methods, sd_bus *bus);
/* Fails every call that still waits. */
void methods_detach(struct methods *methods);
