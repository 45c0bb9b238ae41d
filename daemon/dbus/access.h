/*
 * Who may change things. Finding out takes calls to the bus, and we never wait for one: a request
 * joins its caller's queue, and is carried out, in order, when the answer comes.
 */
#pragma once

#include "daemon/service.h"

enum privilege {
    PRIVILEGE_CONTROL,  /* brightness and power */
    PRIVILEGE_MAINTAIN, /* all else */
};

/* Replies, now or later, unless it returns an error. */
typedef int (*access_handler)(struct daemon *daemon, sd_bus_message *call, sd_bus_error *error);

/* Runs the handler if and when the caller proves to have the privilege. */
int access_request(struct daemon *daemon, sd_bus_message *call, enum privilege privilege,
                   access_handler handler, sd_bus_error *error);
void access_forget_all(struct daemon *daemon);
