/* The daemon as a whole: it starts the parts, runs them in order, and talks to systemd. */
#pragma once

#include "daemon/base/runtime.h"
#include "daemon/options.h"

/* Runs until told to stop. Returns the exit status. */
int service_run(const struct options *options, struct runtime *runtime);
