/* Dims a lit lamp in steps until it flickers, and makes the last steady step its minimum. */
#pragma once

#include "cli/setup/session.h"

/*
 * `display` has the whole permitted range, and `narrow` is what runs now. Its ceiling is kept, in
 * case the polarity was misjudged. A floor above the permitted one goes into the session's
 * settings.
 */
bool floor_find(struct session *session, const struct display_config *display,
                struct settings narrow);
