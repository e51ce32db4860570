#pragma once

#include "analysis/paths/hs-path.h"

#define HS_MAX_PATHS 100U

/* The paths that keep an object alive, one for each holder. A holder counts if it keeps the object,
 * or one on its best path, as strongly as that path does and without the rest of that path. A
 * collection is one holder, and who else holds the class of a static field is left aside. */
typedef struct HsAllPaths HsAllPaths;

HsAllPaths *hs_all_paths_new (HsAnalysis *analysis, HsObject object, HsProgress *progress,
                              GError **error);
void hs_all_paths_free (HsAllPaths *paths);

/* From 1 to HS_MAX_PATHS. */
uint32_t hs_all_paths_count (const HsAllPaths *paths);

/* False if there were more holders than that. */
bool hs_all_paths_is_complete (const HsAllPaths *paths);

/* The steps of one path. Path 0 is that of hs_path_to (), and the better ones come first. */
GArray *hs_all_paths_get (const HsAllPaths *paths, uint32_t index, HsPathStyle style,
                          HsProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsAllPaths, hs_all_paths_free)
