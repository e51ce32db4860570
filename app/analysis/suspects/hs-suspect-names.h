#pragma once

#include "analysis/suspects/hs-suspects.h"

typedef enum
{
  HS_NAME_OWNER,   /* It does not begin above an object that others hold too. */
  HS_NAME_HOLDER,  /* Any holder will do. */
  HS_NAME_ANY_WAY, /* Likewise, and no particular entry of a collection is named. */
} HsNaming;

/* The expression that a programmer would write for the end of a folded @path, such as
 * "App.INSTANCE.cache.map"; or NULL. */
char *hs_name_path_end (const HsAnalysis *analysis, const GArray *path, HsNaming naming);

/* Whether the object of the step at @index would go with the one before it. */
bool hs_path_step_is_owned (const HsAnalysis *analysis, const GArray *path, guint index);

/* Where a dump has no field names, a static field that holds hardly more is the better suspect. If
 * there is one, this makes it the suspect and sets the name. */
void hs_suspect_move_to_named_owner (HsSuspect *suspect, const HsAnalysis *analysis);
