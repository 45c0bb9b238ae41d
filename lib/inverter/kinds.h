/* The list of drivers. */
#pragma once

#include "inverter/types.h"

/* Ends with NULL. */
extern const struct inverter_kind *const inverter_kinds[];
