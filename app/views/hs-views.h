#pragma once

#include "views/hs-view.h"

/* Every kind of view, with the members of HsViewParams that it reads besides the dump. */

/* About the whole dump. */
extern const HsViewKind hs_summary_view;
extern const HsViewKind hs_suspects_view;
extern const HsViewKind hs_waste_view;     /* choice: an HsWasteKind */
extern const HsViewKind hs_breakdown_view; /* choice: an HsBreakdown */
extern const HsViewKind hs_threads_view;   /* filter, order */
extern const HsViewKind hs_search_view;    /* filter: the text to find; order */
extern const HsViewKind hs_all_layouts_view;

/* filter, order, grouping, space, with_empty, limit. The second finds retained sizes if the dump
 * has not been analysed. */
extern const HsViewKind hs_histogram_view;
extern const HsViewKind hs_classes_view;

/* filter, order, grouping; and baseline, or choice: an index into hs_what_if_list (). */
extern const HsViewKind hs_changes_view;
extern const HsViewKind hs_prediction_view;

/* About a class. */
extern const HsViewKind hs_instances_view;    /* order, space */
extern const HsViewKind hs_merged_paths_view; /* limit */
extern const HsViewKind hs_freed_view;
extern const HsViewKind hs_settings_view; /* Without a class, about the whole heap. */

/* About an object. */
extern const HsViewKind hs_object_view;     /* skip */
extern const HsViewKind hs_entries_view;    /* skip */
extern const HsViewKind hs_referrers_view;  /* order, by_class */
extern const HsViewKind hs_path_view;       /* is_folded */
extern const HsViewKind hs_all_paths_view;  /* is_folded */
extern const HsViewKind hs_dominators_view; /* order, by_class, is_folded. About any node. */

/* About either. */
extern const HsViewKind hs_fields_view; /* skip. A class has its statics, an array its elements. */
extern const HsViewKind hs_layout_view;

typedef enum
{
  HS_BREAKDOWN_BY_USE,
  HS_BREAKDOWN_BY_STRENGTH,
  HS_BREAKDOWN_BY_SPACE,
} HsBreakdown;

/* Fails if the dump does not say which space an object is in. */
bool hs_check_spaces (const HsHeap *heap, GError **error);

/* How many levels under the top of a dominator tree an object can be located. */
#define HS_DEEPEST_LOCATED 12U

/* How many levels @object is under @node; 0 unless that is from 1 to HS_DEEPEST_LOCATED. */
uint32_t hs_dominator_levels_between (const HsAnalysis *analysis, HsObject node, HsObject object);
