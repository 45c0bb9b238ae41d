/*
 * The only way to the drivers. No function here takes a code: callers give a level, which is turned
 * into a code and checked against the limits. The drivers' operations are private to this
 * directory.
 */
#pragma once

#include "inverter/types.h"

void inverter_init(struct inverter *inverter, const struct inverter_settings *settings,
                   const struct limits *limits, const struct hardware *hardware);
/* For a reload that keeps the wiring. */
void inverter_reconfigure(struct inverter *inverter, const struct inverter_settings *settings,
                          const struct limits *limits);
/* Only reads. Fails if the device is clearly not the configured one, but not if it is silent. */
int inverter_check(struct inverter *inverter, const struct wiring *wiring, struct report *report);
/* For a reload that keeps the wiring: whether the open device suits these. It makes no transfer. */
int inverter_check_settings(const struct inverter *inverter,
                            const struct inverter_settings *settings, const struct limits *limits,
                            const struct wiring *wiring, struct report *report);

uint32_t inverter_code_for(const struct inverter *inverter, uint16_t level);
/*
 * A write that sets the card up is read back, where the card allows that. A card with an off code
 * is given that one while it is switched off, and its brightness when it is switched on.
 */
int inverter_set_level(struct inverter *inverter, uint16_t level, enum lamp_drive lamp);
/* It is read back. Switching off needs no limits, so they may be NULL. */
int inverter_set_switch(struct inverter *inverter, bool on);
/* The card may have lost its settings, so the next level sets it up afresh. */
void inverter_require_setup(struct inverter *inverter);
/* The lamp draws only this at the present code. Raises the floor, as far as the ceiling allows. */
void inverter_raise_floor(struct inverter *inverter, double measured_ua);
void inverter_reset_floor(struct inverter *inverter);
/*
 * The lamp was found lit, so the next level changes as few of its settings as it can. A card that
 * has not been read is taken to be at `level`.
 */
void inverter_take_over(struct inverter *inverter, uint16_t level);

bool inverter_can_read(const struct inverter_settings *settings);

/* Whether the code has to be written again, because no read would show a reset of the card. */
enum refresh {
    REFRESH_NEVER,
    REFRESH_EACH_POLL,
    REFRESH_MAY_STRIKE, /* the card has no enable, so after a reset that write lights the lamp */
};
enum refresh inverter_refresh(const struct inverter *inverter, bool lamp_enabled);

/* Any reading but `expected`, which may be NULL, is confirmed by another. */
int inverter_read(struct inverter *inverter, const struct inverter_reading *expected,
                  struct inverter_reading *reading);
