/* The periodic check of a display: its lines, its inverter, its fault line and its sensors. */
#pragma once

#include "control/monitor.h"

bool poll_is_wanted(const struct monitor *monitor, enum target target);
/* `level` is what to write, if the inverter has to be set up again. */
void poll_run(struct monitor *monitor, uint16_t level);
/* Makes a dark lamp's inverter obey its pin again, if the reading says that it does not. */
bool poll_restore_pin(struct monitor *monitor, const struct inverter_reading *reading,
                      uint16_t level);
/* For REFRESH_MAY_STRIKE: has the code written again, in case a reset has put the lamp out. */
void poll_refresh_with_strike(struct monitor *monitor);
