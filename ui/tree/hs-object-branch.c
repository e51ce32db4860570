#include "ui/tree/hs-object-branch.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"

#define PAGE_LENGTH 25

static HsObject
object_at (const HsBranch *branch, uint32_t index)
{
  return ((const HsObjectBranch *) branch)->list->objects[index];
}

static void
name_object (HsRow *row, const HsHeap *heap, HsObject object, HsObjectNaming naming)
{
  g_autofree char *address = hs_format_address (hs_object_address (heap, object));

  if (naming == HS_OBJECTS_OF_ONE_CLASS)
    {
      row->style = HS_ROW_CODE;
      row->title = g_steal_pointer (&address);
      row->detail = hs_describe_preview (heap, object);
      return;
    }

  /* The kind of a class object or an array says all that its preview would. */
  row->title = hs_describe_kind (heap, object);
  if (hs_object_represented_type (heap, object) != HS_NO_TYPE)
    return;

  g_autofree char *preview = hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY
                                 ? g_strdup ("")
                                 : hs_describe_preview (heap, object);
  row->detail = *preview != '\0' ? g_steal_pointer (&preview) : g_steal_pointer (&address);
}

void
hs_row_measure_object (HsRow *row, const HsBranch *branch, HsObject object)
{
  const HsHeap *heap = branch->heap;

  row->target = hs_selection_of_object (heap, object);
  hs_row_set (row, HS_FIGURE_SHALLOW, (int64_t) hs_heap_shallow (heap, object));
  hs_row_set (row, HS_FIGURE_PADDING, (int64_t) hs_object_padding (heap, object));
  hs_row_set (row, HS_FIGURE_NATIVE, (int64_t) hs_heap_native (heap, object));
  if (branch->analysis == NULL)
    return;
  hs_row_set (row, HS_FIGURE_RETAINED, (int64_t) hs_analysis_retained (branch->analysis, object));
  hs_row_set (row, HS_FIGURE_RETAINED_NATIVE,
              (int64_t) hs_analysis_retained_native (branch->analysis, object));
}

void
hs_row_describe_object (HsRow *row, const HsBranch *branch, HsObject object, HsObjectNaming naming)
{
  name_object (row, branch->heap, object, naming);
  hs_row_measure_object (row, branch, object);
}

uint64_t
hs_object_branch_key (const HsBranch *branch, uint32_t index)
{
  return object_at (branch, index);
}

static HsObjectList *
list_rest (const HsBranch *branch, const GArray *shown, GError **error)
{
  g_auto (HsVector) rest = { 0 };
  guint n_passed = 0;

  if (!hs_vector_reserve (&rest, branch->length - shown->len, sizeof (HsObject), error))
    return NULL;
  for (uint32_t i = 0; i < branch->length; i++)
    if (n_passed < shown->len && g_array_index (shown, uint32_t, n_passed) == i)
      n_passed++;
    else
      hs_vector_at (&rest, HsObject, rest.length++) = object_at (branch, i);
  return hs_object_list_take (&rest);
}

bool
hs_object_branch_total_rest (const HsBranch *branch, const GArray *shown, HsRow *row,
                             HsProgress *progress, GError **error)
{
  g_autoptr (HsObjectList) rest = list_rest (branch, shown, error);
  HsTotals totals;

  if (rest == NULL ||
      !hs_object_list_total (rest, 0, branch->heap, branch->analysis, &totals, progress, error))
    return false;
  hs_row_add_totals (row, &totals, branch->analysis != NULL);

  /* The title says how many. */
  row->known &= ~(1U << HS_FIGURE_COUNT);
  return true;
}

void
hs_object_branch_clear (HsBranch *branch)
{
  hs_object_list_unref (((HsObjectBranch *) branch)->list);
}

void
hs_object_branch_set_list (HsObjectBranch *self, HsObjectList *list)
{
  self->list = hs_object_list_ref (list);
  self->branch.length = list->length;
  self->branch.page_length = PAGE_LENGTH;
}

typedef struct
{
  HsObjectBranch objects;
  HsObjectNaming naming;
} Leaves;

static void
describe_leaf (const HsBranch *branch, uint32_t index, HsRow *row)
{
  hs_row_describe_object (row, branch, object_at (branch, index),
                          ((const Leaves *) branch)->naming);
}

HsBranch *
hs_object_branch_new (const HsBranch *above, HsObjectList *list, HsObjectNaming naming)
{
  static const HsBranchFuncs funcs = {
    .size = sizeof (Leaves),
    .describe = describe_leaf,
    .key = hs_object_branch_key,
    .total_rest = hs_object_branch_total_rest,
    .clear = hs_object_branch_clear,
  };
  Leaves *self = hs_branch_new (&funcs, above->heap, above->analysis);

  hs_object_branch_set_list (&self->objects, list);
  self->naming = naming;
  return &self->objects.branch;
}
