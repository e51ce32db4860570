#pragma once

#include "analysis/suspects/hs-weights.h"

/* The finders. Each appends to @suspects, as yet without words or paths. */

/* Those that the dominator tree shows. No two of them share a byte. */
bool hs_find_accumulations (const HsAnalysis *analysis, const HsWeights *weights, GArray *suspects,
                            HsProgress *progress, GError **error);

/* One for each class that weighs enough among the tops of @subtrees, a vector of HsPlace. */
bool hs_find_class_suspects (const HsAnalysis *analysis, const HsWeights *weights,
                             const HsVector *subtrees, GArray *suspects, HsProgress *progress,
                             GError **error);

/* One for each class whose instances the platform is done with, though they are strongly held. */
bool hs_find_destroyed (const HsAnalysis *analysis, GArray *suspects, HsProgress *progress,
                        GError **error);

/* One for all the dead objects that wait for a busy finalizer, if they weigh @least or more. */
bool hs_find_finalizer_backlog (const HsAnalysis *analysis, uint64_t least, GArray *suspects,
                                HsProgress *progress, GError **error);

/* Putting a suspect into words. */

typedef struct
{
  HsTypeId type; /* HS_NO_TYPE if there are none. */
  HsObject example;
  uint32_t count;
  uint64_t retained;
} HsMainContents;

/* Finds the class that retains most of what @object does, looking through a collection's parts. */
bool hs_find_main_contents (const HsAnalysis *analysis, HsObject object, HsMainContents *contents,
                            HsProgress *progress, GError **error);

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

/* Fills in the name, the reason and the detail of a suspect that has its path. One that cannot be
 * named may give way to its owner. */
bool hs_suspect_put_in_words (HsSuspect *suspect, HsAnalysis *analysis, HsProgress *progress,
                              GError **error);
