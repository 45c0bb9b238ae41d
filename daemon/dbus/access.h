/*
 * Who may change things. Finding out takes calls to the bus, and we never wait for one: a request
 * joins its caller's queue, and is carried out, in order, when the answer comes.
 */
#pragma once

#include "daemon/base/log.h"

#include <sys/queue.h>
#include <systemd/sd-bus.h>

/* UNPRIVILEGED turns off sd-bus's own check, which blocks. Ours is access_request(). */
#define METHOD(...) SD_BUS_METHOD_WITH_NAMES(__VA_ARGS__, SD_BUS_VTABLE_UNPRIVILEGED)
#define BARE_METHOD(member, handler)                                                               \
    SD_BUS_METHOD(member, "", "", handler, SD_BUS_VTABLE_UNPRIVILEGED)

enum privilege {
    PRIVILEGE_CONTROL,   /* brightness and power */
    PRIVILEGE_MAINTAIN,  /* faults, counters and reloads */
    PRIVILEGE_CONFIGURE, /* as much as editing the config, so polkit cannot grant it */
};

/* Replies, now or later, unless it returns an error. */
typedef int (*access_handler)(void *context, sd_bus_message *call, sd_bus_error *error);

struct access {
    bool user_bus; /* only its owner can connect to one, so everything is allowed */
    TAILQ_HEAD(callers, caller) callers;
    size_t caller_count;
    struct log_limit drop_limit;
};

void access_init(struct access *access, bool user_bus);
/* Runs the handler if and when the caller proves to have the privilege. */
int access_request(struct access *access, sd_bus_message *call, enum privilege privilege,
                   access_handler handler, void *context, sd_bus_error *error);
void access_forget_all(struct access *access);
