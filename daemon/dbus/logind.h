/* Sleep: a delay inhibitor gives us time to power down first. Without logind, this does nothing. */
#pragma once

#include <stdbool.h>
#include <systemd/sd-bus.h>

struct daemon;

struct logind {
    int inhibitor; /* a descriptor, or -1 */
    sd_bus_slot *request;
    bool sleeping;
};

int logind_attach(struct daemon *daemon);
/* The bus has gone, and with it any word of a resume, so this also wakes the displays. */
void logind_detach(struct daemon *daemon);
/* Lets the system sleep, once every panel is down. */
void logind_update(struct daemon *daemon);
