/* A display's state as its user sees it, and how a request has turned out. */
#pragma once

enum state {
    STATE_OFF,
    STATE_POWERING_UP,
    STATE_STRIKING,
    STATE_ON,
    STATE_BLANKED,
    STATE_POWERING_DOWN,
    STATE_FAULT,
    STATE_COUNT,
};

enum outcome { OUTCOME_PENDING, OUTCOME_REACHED, OUTCOME_FAILED };

const char *state_name(enum state state);
