#pragma once

#include "ui/tree/hs-branch.h"

/* A branch whose rows are the objects of a list, a page at a time. The key is the HsObject. */
typedef struct
{
  HsBranch branch;
  HsObjectList *list;
} HsObjectBranch;

typedef enum
{
  HS_OBJECTS_OF_ONE_CLASS, /* The row above names the class, so they are named by address. */
  HS_OBJECTS_OF_ANY_CLASS,
} HsObjectNaming;

/* The rows have no children. Keeps @list alive, and takes heap and analysis from @above. */
HsBranch *hs_object_branch_new (const HsBranch *above, HsObjectList *list, HsObjectNaming naming);

/* For kinds of branch that start with an HsObjectBranch. */
void hs_object_branch_set_list (HsObjectBranch *self, HsObjectList *list);
uint64_t hs_object_branch_key (const HsBranch *branch, uint32_t index);
bool hs_object_branch_total_rest (const HsBranch *branch, const GArray *shown, HsRow *row,
                                  HsProgress *progress, GError **error);
void hs_object_branch_clear (HsBranch *branch);

/* Gives @row the target and figures of @object. */
void hs_row_measure_object (HsRow *row, const HsBranch *branch, HsObject object);

/* The same, and its text. */
void hs_row_describe_object (HsRow *row, const HsBranch *branch, HsObject object,
                             HsObjectNaming naming);
