/* Runs slow work off the loop, one job at a time, in a thread that lasts as long as the job. */
#pragma once

#include "daemon/base/loop.h"

#include <pthread.h>
#include <stdatomic.h>

/* The caller embeds this in the job's data, which belongs to the thread until `done` is called. */
struct job {
    void (*run)(struct job *job);     /* in the thread */
    void (*done)(struct job *job);    /* afterwards, on the loop */
    void (*discard)(struct job *job); /* in place of `done` if it was abandoned; in any thread */
    int done_fd;
    atomic_bool is_released; /* by the thread, or by worker_abandon(); the second discards it */
};

/* Set `loop` and zero the rest. */
struct worker {
    struct loop *loop;
    struct job *job; /* under way, or NULL */
    pthread_t thread;
    sd_event_source *done;
};

bool worker_is_busy(const struct worker *worker);
/* The worker must not be busy. The loop is woken when the job is done. */
int worker_start(struct worker *worker, struct job *job);
/* Gives up on the job, which may hang. This does not wait, and `done` is never called. */
void worker_abandon(struct worker *worker);
