/*
 * Judges the safety rules from what reaches the simulated board. It reads the profile's and the
 * config's raw figures, and shares no code with the core, so that one mistake cannot be in both.
 *
 * The daemon's own writes are judged at once. After an external event, such as an inverter's reset
 * or a lost supply, the daemon is allowed time to notice and react.
 */
#pragma once

#include "config/display_config.h"

/* The board at one moment. Without a video line, video follows the supply. */
struct view {
    bool vdd;
    bool supply; /* VDD really is there */
    bool video;
    bool lamp;
    double duty_min, duty_max;         /* 0 to 1 */
    double burst_min_ma, burst_max_ma; /* while the lamp conducts */
    bool past_range;                   /* the card's input is beyond what the config describes */
    bool eeprom_written;
};

/* Why the board is being observed. */
enum cause {
    CAUSE_TIME, /* time passed */
    CAUSE_WRITE,
    CAUSE_CODE_WRITE,
    CAUSE_FAILURE, /* a transfer was reported as failed, or the daemon died */
    CAUSE_EXTERNAL,
};

struct judge {
    const struct display_config *config;
    uint64_t slack_us; /* added to the time allowed for noticing */
    struct view last;
    uint64_t vdd_since_us, supply_since_us, video_since_us, lamp_since_us;

    bool had_video;  /* since VDD came on */
    bool dropped;    /* the supply has failed since video came on */
    bool overran;    /* a failed write permits T2 or T3 to overrun */
    bool programmed; /* a code has been written since the lamp was last turned off */
    bool disturbed;  /* something else has changed the inverter since then */
    bool stray;      /* a reset has lit the lamp, which the other rules do not see */
    uint64_t programmed_us;
    uint64_t level_due_us;
    uint64_t order_due_us;

    uint32_t violations;
    const char *violation; /* the first one */
};

/* Nobody knows when the outputs last changed, so no delay that began before now is checked. */
void judge_init(struct judge *judge, const struct display_config *config, struct view view,
                uint64_t now_us);
void judge_observe(struct judge *judge, struct view view, enum cause cause, uint64_t now_us);
/* The config has been reloaded, so the level in force may take a moment to follow. */
void judge_new_limits(struct judge *judge, struct view view, uint64_t now_us);
/* Before a take-over: a stray lamp on a powered panel now counts as one that firmware lit. */
void judge_adopt_stray(struct judge *judge);
/* VDD's line has gone with its chip. That counts as a loss of VDD, so T6 may be skipped. */
void judge_vdd_line_lost(struct judge *judge);
/* The GPIO chip has reset, and this is the board now. Only a poll may be able to find that. */
void judge_lines_fell(struct judge *judge, struct view view, uint64_t now_us);
/* Extends the deadlines by a slow transfer, which may be the one that turns the lamp off. */
void judge_allow_transfer(struct judge *judge, uint64_t duration_us, uint64_t now_us);
