/*
 * The real controller, drivers and board as one value, with the moves that change it.
 * docs/safety.md says what this model keeps and what it leaves out.
 *
 * Whatever the outside can change between any two steps is part of a move, not of the state: the
 * request, the level, what a poll sees, which timers have run out, and whether a failure is the one
 * that uses up the attempts. That admits more behaviours than real time, never fewer.
 */
#pragma once

#include "proof/move.h"
#include "support/rig.h"

struct world {
    struct virtual_clock clock;
    struct sim_board board;
    struct hardware hardware;
    struct controller controller;
};

/* It holds pointers into itself, so there is one, and a saved copy is only ever copied back. */
extern struct world world;

/* `found` has a bit for each line and for the lamp bit, as firmware left them. */
#define FOUND_COUNT 16
void world_begin(const struct display_config *config, enum gpio_model model, unsigned int found);
/* Returns whether anything happened. */
bool world_move(struct move move);
/* The rule that has been broken, or NULL. */
const char *world_violation(void);
/* Whether the judge is timing T2 or T3. */
bool world_in_judged_window(void);
/* Equal for two worlds that behave alike from here on. Never 0. */
uint64_t world_key(void);
/* The same, for what a crash leaves. */
uint64_t world_board_key(void);
