/* Carries out a controller's next write or reading. The scheduler decides when this may run. */
#pragma once

#include "control/controller.h"

/* What a step may do, given the other displays. */
enum allowance {
    ALLOW_URGENT,    /* another display is within T2 or T3 */
    ALLOW_LAMP_OFF,  /* that, and the lamp's pin: the loop has been blocked for too long */
    ALLOW_NO_WINDOW, /* anything but starting T2 or T3 */
    ALLOW_ALL,
};

/* Does one thing. Returns false if there is nothing that it may do now. */
bool controller_step(struct controller *controller, enum allowance allowance);
