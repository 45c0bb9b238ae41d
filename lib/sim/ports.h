/* The simulated board's side of the ports. */
#pragma once

#include "sim/board.h"

struct ports *sim_ports(struct sim_board *board);
