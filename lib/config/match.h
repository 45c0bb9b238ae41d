/*
 * Which profile an EDID belongs to. A wrong match would apply the wrong limits, so every field that
 * a profile gives must be equal: ids are shared between makers, and revisions differ in their
 * limits.
 */
#pragma once

#include "config/panel.h"
#include "edid/edid.h"

struct match {
    const struct edid *edid;
    const struct panel *panel; /* NULL unless exactly one matches */
    const struct panel
        *nearest;         /* without a match, a hint to show; it is never used as the profile */
    struct phrase reason; /* holds raw text from the EDID */
};

bool panel_matches(const struct panel *panel, const struct edid *edid);
/* Of several EDIDs, takes the first that matches, or else the first. */
struct match match_find(const struct panel_list *profiles, const struct edid *edids, size_t count);
