/* The config and the boards of --simulate. */
#pragma once

#include "daemon/display/context.h"
#include "sim/board.h"

/* The one display that it runs when no config describes any. */
int simulation_config(const struct display_context *context, struct config *config,
                      struct report *report);
/* A board for a display. Its EEPROM holds the EDID of --simulate's panel, if that has one. */
struct sim_board *simulation_board_new(const struct display_context *context,
                                       const struct display_config *config, struct report *report);
