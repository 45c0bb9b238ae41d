/* Child processes for the integration tests. Every wait is for an event; only a hang times out. */
#pragma once

#include "base/base.h"

#include <stdio.h>
#include <sys/types.h>

#define ARGV(...) ((const char *const[]){__VA_ARGS__, NULL})

struct process {
    pid_t pid;
    FILE *output;
    char errors_path[128];
};

struct result {
    int status; /* the exit status, or 128 plus the signal */
    const char *out;
    const char *err;
};

struct process process_start(const char *const *argv);
/* Reads its output until a line has `text` in it, and returns that line. */
const char *process_await_line(struct process *process, const char *text);
/* Sends the signal, unless it is 0, and waits for the end. A sanitizer's report fails the test. */
struct result process_finish(struct process *process, int signal);
struct result process_run(const char *const *argv);

/* A number from /proc/PID/status. */
long process_status(pid_t pid, const char *label);
/* The memory that it shares with no file and no other process. */
#define process_private_kb(pid) process_status(pid, "RssAnon:")

/*
 * open() for use between fork() and exec(). A child must take no lock there, since another thread
 * may have held it at the fork. umockdev's open() takes one, and so does ck_assert().
 */
int open_in_child(const char *path, int flags);

/* exec's prototype is older than const. */
static inline char *const *argv_for_exec(const char *const *argv)
{
    return (union {
               const char *const *from;
               char *const *to;
           }){argv}
        .to;
}
