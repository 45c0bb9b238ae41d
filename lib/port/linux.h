/* The ports on Linux. */
#pragma once

#include "port/port.h"

struct ports *linux_ports(void);
/* CLOCK_MONOTONIC. It stops in suspend, which can only lengthen a delay. */
struct clock *linux_clock(void);
