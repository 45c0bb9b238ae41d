#include "control/state.h"

const char *state_name(enum state state)
{
    static const char *const names[STATE_COUNT] = {
        "off", "powering-up", "striking", "on", "blanked", "powering-down", "fault",
    };

    return names[state];
}
