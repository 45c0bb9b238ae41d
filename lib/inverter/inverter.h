/*
 * The only way to the drivers. No function here takes a code: callers give a level, which is turned
 * into a code and checked against the limits. The drivers' operations are private to this
 * directory.
 */
#pragma once

#include "inverter/types.h"

void inverter_init(struct inverter *inverter, const struct inverter_settings *settings,
                   const struct limits *limits, const struct hardware *hardware);
/* Reads alone. The other operations do this first, until it has once succeeded. */
int inverter_identify(struct inverter *inverter);
uint16_t inverter_code_for(const struct inverter *inverter, uint16_t level);
int inverter_set_level(struct inverter *inverter, uint16_t level);
int inverter_set_switch(struct inverter *inverter, bool on);
/* The card may have lost its settings, so the next level sets it up afresh. */
void inverter_require_setup(struct inverter *inverter);

bool inverter_can_read(const struct inverter_settings *settings);
int inverter_read(struct inverter *inverter, struct inverter_reading *reading);
