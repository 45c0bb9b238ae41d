/* The Manager interface: reloads, trials, and what the daemon was started with. */
#pragma once

#include "daemon/dbus/access.h"
#include "daemon/dbus/replies.h"
#include "daemon/display/reload.h"

/* Set the first three members, and zero the rest. */
struct manager {
    struct reload *reload;
    struct access *access;
    struct replies *replies;

    /* The caller whose config is on trial, or "", and the watches on it. */
    char trial_owner[32];
    sd_bus_slot *owner_left, *owner_checked;
};

int manager_attach(struct manager *manager, sd_bus *bus);
/* Ends any trial, since its owner can no longer be watched. */
void manager_detach(struct manager *manager);
