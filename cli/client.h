/* Calls to the daemon. Each explains its own failure, and returns an exit status. */
#pragma once

#include "base/dbus.h"
#include "cli.h"
#include "config/config.h"
#include "values.h"

/* For --display, unless a display has this name. */
#define ALL_DISPLAYS "all"

int client_connect(struct cli *cli);

/* Calls a method of the chosen display. `reply` may be NULL. */
int client_call(struct cli *cli, const char *member, sd_bus_message **reply, const char *types,
                ...);
int client_call_manager(struct cli *cli, const char *member, const char *types, ...);
int client_read_manager(struct cli *cli, struct values *values);
int client_read_display(struct cli *cli, struct values *values);
int client_read_number(struct cli *cli, const char *property, double *number);

/* The displays, by name, or only cli->display. There is at least one. */
struct displays {
    size_t count;
    struct values of[DISPLAYS_MAX];
};
int client_read_all(struct cli *cli, struct displays *displays);
void displays_deinit(struct displays *displays);

struct absence {
    char text[512];
};
/* What to say when the daemon lacks that display, or with NULL has none. */
struct absence client_explain_absence(const char *display);
/* For a reply that is not as the interface says. */
int client_bad_reply(int result);
