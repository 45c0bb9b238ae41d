/*
 * Lights the lamp for the first time, and finds the card's polarity and the lamp's floor.
 *
 * With the wrong polarity a bright level is a dim one, so the lamp is first run within `narrow`
 * limits, which are safe either way, while the user compares two levels. If there are no such
 * limits, the polarity is established before any light (signal_check.h).
 */
#pragma once

#include "cli/setup/session.h"

/* Adds both to the session's settings. It explains a failure, and may leave a trial on. */
bool first_light(struct session *session);
