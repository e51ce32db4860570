#pragma once

#include "views/hs-views.h"

/* What all views of objects share: an object's row, and a list of such rows. */

/* Gives @row the link, "address", "class" and the figures of @node. */
void hs_row_measure_object (HsRow *row, const HsView *view, HsObject node);

/* The same, with its "preview" or its label. @class_is_known says that the row above names the
 * class, so that a table names the object by its address. */
void hs_row_describe_object (HsRow *row, const HsView *view, HsObject node, bool class_is_known);

/* Gives @row "value", "preview" and, for a reference, "address"; or its label and link. */
void hs_row_describe_value (HsRow *row, const HsView *view, HsValue value);

/* A view with a row for each object of a list, or for each class among them. */
typedef struct
{
  HsView view;
  HsObjectList *list;
  GArray *groups; /* HsObjectGroup, or NULL. */
  bool class_is_known;
} HsObjectRows;

/* Takes over @list, which is NULL after a failure, and passes that on. Without @funcs the rows have
 * no children. HS_HAS_EXTRAS adds the column "via". */
HsObjectRows *hs_object_rows_new (const HsViewFuncs *funcs, HsViewParams *params,
                                  HsObjectList *list);

/* Sorts and groups the rows of @self as its parameters say. Frees it after a failure. */
HsView *hs_object_rows_arrange (HsObjectRows *self, HsProgress *progress, GError **error);

/* The node that a row shows, or HS_NO_OBJECT for a group. */
HsObject hs_object_rows_node (const HsView *view, uint64_t index);

/* The key of the group of a class. That of an object is the object. */
#define HS_GROUP_KEY(type) ((uint64_t) 1 << 32 | (type))

/* For HsViewFuncs. */
void hs_object_rows_describe (const HsView *view, uint64_t index, HsRow *row);
uint64_t hs_object_rows_key (const HsView *view, uint64_t index);
bool hs_object_rows_total (const HsView *view, const HsVector *indices, HsRow *row,
                           HsProgress *progress, GError **error);
