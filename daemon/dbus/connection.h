/* The connection to D-Bus, and the objects on it. */
#pragma once

#include "daemon/service.h"

/* Connects and takes our name, or explains why not. */
int bus_connect(struct daemon *daemon, struct report *report);
void bus_disconnect(struct daemon *daemon);

/* The display at an object path, or NULL. */
struct display *bus_find_display(const struct daemon *daemon, const char *path);

/* methods.c */
extern const sd_bus_vtable manager_vtable[], display_vtable[];
