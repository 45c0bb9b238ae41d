/*
 * Judges every edge of a trace or a capture against the rules, in constant memory.
 *
 * Order is judged from the levels: a sample that shows a forbidden state is a breach. Edges in one
 * sample have no known order, so they are taken in the safe one, and the delay of 0 between them is
 * then too short or too close to tell. A delay with a maximum is also judged if it never ends.
 */
#pragma once

#include "capture/rules.h"

#define EDGES_KEPT 12
#define FINDINGS_KEPT 50

struct finding {
    enum rule_id rule;
    enum verdict verdict;
    int64_t start_ns;
    int64_t length_ns; /* of the delay, or of the forbidden state */
    bool at_least;     /* its start or its end was not seen */
};

/* The first few, in order of their starts. */
struct findings {
    uint64_t total;
    size_t count;
    struct finding of[FINDINGS_KEPT];
};

struct tally {
    uint64_t ok, unsure, broken;
    uint64_t cut;             /* not judged, because the start or the end was not seen */
    struct range measured_ns; /* of those seen whole; min is above max while there is none */
};

struct edge {
    struct pin_level level;
    bool ends_delay;
    struct finding finding;
};

/* A delay that is running, or a forbidden state that lasts. */
struct interval {
    bool open;
    bool from_edge; /* and not from the first level that is known */
    bool has_start; /* from an edge, or from where a trace begins */
    int64_t start_ns;
};

struct checker {
    struct recording recording;
    struct rule rules[RULE_COUNT];

    struct tally tallies[RULE_COUNT];
    struct findings broken, unsure;
    int64_t unknown_ns[PIN_COUNT]; /* how long each was neither on nor off */
    enum drive before[PIN_COUNT];  /* the levels before edges[0] */
    struct edge edges[EDGES_KEPT]; /* the latest */
    size_t edge_count;

    int64_t now_ns;
    enum drive level[PIN_COUNT];
    enum drive sample[PIN_COUNT]; /* the levels at `now_ns`, not yet judged */
    bool was_known[PIN_COUNT];
    int64_t since_ns[PIN_COUNT];
    struct interval intervals[RULE_COUNT];
};

void checker_init(struct checker *checker, const struct recording *recording, int64_t start_ns);
/* Times never go back. A pin's first level is not an edge. A pin not `seen` is only drawn. */
void checker_change(struct checker *checker, enum pin pin, enum drive drive, int64_t time_ns);
void checker_finish(struct checker *checker, int64_t end_ns);
