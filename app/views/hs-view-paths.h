#pragma once

#include "views/hs-views.h"

/* A row for each HsPathStep of @steps. Takes them over, and passes on NULL. */
HsView *hs_path_view_new (HsViewParams *params, GArray *steps);

/* The label of a step's reference, which at a root says so. */
char *hs_path_label_via (const HsView *view, const char *via, bool is_first, HsObject object);
