#pragma once

#include "analysis/hs-analysis.h"

/* Any number of objects, in the order they are shown. Reference-counted. */
typedef struct
{
  HsObject *objects;
  uint32_t length;
} HsObjectList;

typedef enum
{
  HS_SORT_NAME, /* For objects: by address. */
  HS_SORT_COUNT,
  HS_SORT_SHALLOW,
  HS_SORT_PADDING,
  HS_SORT_RETAINED,
  HS_SORT_NATIVE,
} HsSortKey;

typedef struct
{
  HsSortKey key;
  bool ascending;
} HsSortOrder;

#define HS_LARGEST_RETAINED_FIRST ((HsSortOrder){ HS_SORT_RETAINED, false })

/* What a group of objects adds up to. Retained figures count no byte twice. */
typedef struct
{
  uint64_t count;
  uint64_t shallow;
  uint64_t padding;
  uint64_t retained;
  uint64_t native;
  uint64_t retained_native;
} HsTotals;

/* The figure to sort by: 0 for a name, and the shallow one where the retained is not known. */
uint64_t hs_totals_figure (const HsTotals *totals, HsSortKey key);

/* Takes over a vector of HsObject. */
HsObjectList *hs_object_list_take (HsVector *objects);
HsObjectList *hs_object_list_ref (HsObjectList *list);
void hs_object_list_unref (HsObjectList *list);

/* These return their objects unsorted. The children of HS_NODE_TOP include HS_NODE_UNREACHABLE if
 * anything is unreachable; no other list holds a node that is not an object. */
HsObjectList *hs_list_instances (const HsHeap *heap, const GArray *types, HsSpaceId space,
                                 HsProgress *progress, GError **error);
HsObjectList *hs_list_children (const HsAnalysis *analysis, HsObject node, HsProgress *progress,
                                GError **error);
HsObjectList *hs_list_referrers (HsAnalysis *analysis, HsObject object, HsProgress *progress,
                                 GError **error);

/* These two work in place, so are not for a list that another thread reads. */
void hs_object_list_remove (HsObjectList *list, HsObject object);

/* Ties keep the order of the objects' indices. Without an @analysis, shallow size stands in for
 * retained. */
bool hs_object_list_sort (HsObjectList *list, const HsHeap *heap, const HsAnalysis *analysis,
                          HsSortOrder order, HsProgress *progress, GError **error);

/* The totals from @first to the end, as for an "N more" row. @analysis may be NULL. */
bool hs_object_list_total (const HsObjectList *list, uint32_t first, const HsHeap *heap,
                           const HsAnalysis *analysis, HsTotals *totals, HsProgress *progress,
                           GError **error);

typedef struct
{
  HsTypeId type; /* HS_NO_TYPE for the group that holds HS_NODE_UNREACHABLE. */
  HsObjectList *members;
  HsTotals totals;
} HsObjectGroup;

/* Returns an HsObjectGroup for each class, largest retained first. Members keep their order. */
GArray *hs_object_list_group (const HsObjectList *list, const HsAnalysis *analysis,
                              HsProgress *progress, GError **error);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsObjectList, hs_object_list_unref)
