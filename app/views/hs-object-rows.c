#include "views/hs-object-rows.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"

#define OBJECTS_AT_FIRST 25
#define GROUPS_AT_FIRST 100

static const HsColumn columns[] = {
  { .key = "address", .title = N_ ("Address") },
  { .key = "via", .title = N_ ("Via"), .only = HS_FOR_TEXT, .needs = HS_HAS_EXTRAS },
  { .key = "class", .title = N_ ("Class") },
  { HS_SHALLOW_COLUMN },
  { HS_RETAINED_COLUMN },
  { .key = "preview", .title = N_ ("Value") },
  { HS_SHARE_COLUMN ("retained") },
  { .key = "via", .needs = HS_HAS_EXTRAS },
  { HS_NATIVE_COLUMN },
  { HS_RETAINED_NATIVE_COLUMN (0) },
  { 0 },
};

static const HsColumn group_columns[] = {
  { .key = "address" },
  { .key = "class", .title = N_ ("Class") },
  { .key = "count", .title = N_ ("Objects"), .style = HS_COLUMN_FIGURE, .only = HS_FOR_TEXT },
  { HS_SHALLOW_COLUMN },
  { HS_RETAINED_COLUMN },
  { .key = "preview" },
  { HS_SHARE_COLUMN ("retained") },
  { .key = "count" },
  { HS_NATIVE_COLUMN },
  { HS_RETAINED_NATIVE_COLUMN (0) },
  { 0 },
};

static const char *
class_of (const HsHeap *heap, HsObject node)
{
  return hs_node_is_object (node) ? hs_heap_type_of (heap, node)->name : _ ("(unreachable)");
}

static char *
count_objects (uint64_t n_objects)
{
  g_autofree char *count = hs_format_count (n_objects);

  return g_strdup_printf (ngettext ("%s object", "%s objects", hs_plural (n_objects)), count);
}

void
hs_row_measure_object (HsRow *row, const HsView *view, HsObject node)
{
  const HsHeap *heap = view->heap;
  const bool is_object = hs_node_is_object (node);

  hs_row_set (row, "address", hs_cell_object (heap, node));
  hs_row_set (row, "class", hs_cell_text (class_of (heap, node)));
  if (is_object)
    row->target = hs_selection_of_object (view->dump, node);
  if (is_object && row->medium == HS_FOR_TABLE)
    hs_row_set (row, "padding", hs_cell_size (hs_object_padding (heap, node)));
  if (is_object || row->medium != HS_FOR_TABLE)
    hs_row_set (row, "shallow", hs_cell_size (is_object ? hs_heap_shallow (heap, node) : 0));
  if (view->analysis != NULL)
    hs_row_set (row, "retained", hs_cell_size (hs_analysis_retained (view->analysis, node)));
  if (!(view->traits & HS_HAS_NATIVE))
    return;
  if (is_object || row->medium != HS_FOR_TABLE)
    hs_row_set (row, "native", hs_cell_size (is_object ? hs_heap_native (heap, node) : 0));
  if (view->analysis != NULL)
    hs_row_set (row, "retained_native",
                hs_cell_size (hs_analysis_retained_native (view->analysis, node)));
}

static void
label_for_table (HsRow *row, const HsHeap *heap, HsObject object, bool class_is_known)
{
  g_autofree char *address = hs_format_address (hs_object_address (heap, object));
  g_autofree char *preview = hs_describe_preview (heap, object);

  if (class_is_known)
    {
      row->style = HS_ROW_CODE;
      row->title = g_steal_pointer (&address);
      row->detail = g_steal_pointer (&preview);
      return;
    }

  /* The kind of a class object or an array says all that its preview would. */
  const bool is_array = (hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY) != 0;
  row->title = hs_describe_kind (heap, object);
  if (hs_object_represented_type (heap, object) == HS_NO_TYPE)
    row->detail =
        *preview != '\0' && !is_array ? g_steal_pointer (&preview) : g_steal_pointer (&address);
}

void
hs_row_describe_object (HsRow *row, const HsView *view, HsObject node, bool class_is_known)
{
  hs_row_measure_object (row, view, node);
  if (!hs_node_is_object (node))
    {
      hs_row_set (row, "preview", hs_cell_text (""));
      row->style = HS_ROW_HEADING;
      row->title = g_strdup (_ ("Unreachable"));
      row->detail = count_objects (
          hs_analysis_strength_total (view->analysis, HS_STRENGTH_UNREACHABLE).count);
    }
  else if (row->medium == HS_FOR_TABLE)
    label_for_table (row, view->heap, node, class_is_known);
  else if (row->medium == HS_FOR_LIST)
    row->title = hs_describe_object (view->heap, node);
  else
    hs_row_set (row, "preview", hs_cell_take_text (hs_describe_preview (view->heap, node)));
}

void
hs_row_describe_value (HsRow *row, const HsView *view, HsValue value)
{
  char *words = hs_describe_value (view->heap, value);

  if (row->medium & HS_FOR_WINDOW)
    row->title = words;
  else
    hs_row_set (row, "preview", hs_cell_take_text (words));
  hs_row_set (row, "value", hs_cell_value (view->heap, value));
  if (value.kind == HS_VALUE_OBJECT && (row->medium & HS_FOR_PEOPLE))
    hs_row_measure_object (row, view, value.object);
}

/* Where rows open, a group of one is shown as its member. */
HsObject
hs_object_rows_node (const HsView *view, uint64_t index)
{
  const HsObjectRows *self = (const HsObjectRows *) view;

  if (self->groups == NULL)
    return self->list->objects[index];

  const HsObjectList *members = g_array_index (self->groups, HsObjectGroup, index).members;
  return view->params->is_interactive && members->length == 1 ? members->objects[0] : HS_NO_OBJECT;
}

uint64_t
hs_object_rows_key (const HsView *view, uint64_t index)
{
  const HsObject node = hs_object_rows_node (view, index);
  const GArray *groups = ((const HsObjectRows *) view)->groups;

  return node != HS_NO_OBJECT ? node
                              : HS_GROUP_KEY (g_array_index (groups, HsObjectGroup, index).type);
}

void
hs_object_rows_describe (const HsView *view, uint64_t index, HsRow *row)
{
  const HsObjectRows *self = (const HsObjectRows *) view;
  const HsObject node = hs_object_rows_node (view, index);

  if (node != HS_NO_OBJECT)
    {
      hs_row_describe_object (row, view, node, self->class_is_known);
      return;
    }

  const HsObjectGroup *group = &g_array_index (self->groups, HsObjectGroup, index);
  hs_row_set (row, "class", hs_cell_text (class_of (view->heap, group->members->objects[0])));
  hs_row_set (row, "preview", hs_cell_text (""));
  hs_row_set_totals (row, &group->totals, true);
  row->target = hs_selection_of_type (view->dump, group->type);
  row->detail = count_objects (group->totals.count);
  if (group->type != HS_NO_TYPE)
    row->title = g_strdup (hs_heap_type (view->heap, group->type)->simple_name);
}

bool
hs_object_rows_total (const HsView *view, const HsVector *indices, HsRow *row, HsProgress *progress,
                      GError **error)
{
  const HsObjectRows *self = (const HsObjectRows *) view;
  g_auto (HsVector) nodes = { 0 };
  HsTotals totals;

  for (uint64_t i = 0; i < indices->length; i++)
    {
      const uint32_t index = hs_vector_at (indices, uint32_t, i);
      const HsObjectList *members =
          self->groups != NULL ? g_array_index (self->groups, HsObjectGroup, index).members : NULL;

      if (members != NULL ? !hs_vector_append (&nodes, members->objects, members->length,
                                               sizeof (HsObject), error)
                          : !hs_vector_append_u32 (&nodes, self->list->objects[index], error))
        return false;
    }

  g_autoptr (HsObjectList) list = hs_object_list_take (&nodes);
  if (!hs_object_list_total (list, 0, view->heap, view->analysis, &totals, progress, error))
    return false;
  hs_row_set_totals (row, &totals, view->analysis != NULL);

  /* The title says how many. */
  hs_row_set (row, "count", HS_NULL_CELL);
  return true;
}

HsObjectRows *
hs_object_rows_new (const HsViewFuncs *funcs, HsViewParams *params, HsObjectList *list)
{
  static const HsViewFuncs leaves = {
    .size = sizeof (HsObjectRows),
    .describe = hs_object_rows_describe,
    .key = hs_object_rows_key,
    .total = hs_object_rows_total,
  };

  if (list == NULL)
    return NULL;

  HsObjectRows *self = hs_view_new (funcs != NULL ? funcs : &leaves, params, columns);
  self->list = HS_VIEW_KEEP (self, list, hs_object_list_unref);
  self->view.length = list->length;
  self->view.page_length = OBJECTS_AT_FIRST;
  return self;
}

static int
compare_groups (const void *left, const void *right, void *data)
{
  const HsView *view = data;
  const HsSortOrder order = view->params->order;
  const HsObjectGroup *a = order.ascending ? left : right;
  const HsObjectGroup *b = order.ascending ? right : left;

  if (order.key == HS_SORT_NAME)
    return strcmp (class_of (view->heap, a->members->objects[0]),
                   class_of (view->heap, b->members->objects[0]));
  return HS_COMPARE (hs_totals_figure (&a->totals, order.key),
                     hs_totals_figure (&b->totals, order.key));
}

HsView *
hs_object_rows_arrange (HsObjectRows *self, HsProgress *progress, GError **error)
{
  if (self == NULL)
    return NULL;

  g_autoptr (HsView) view = &self->view;
  const HsViewParams *params = view->params;
  if ((!params->by_class || params->is_interactive) &&
      !hs_object_list_sort (self->list, view->heap, view->analysis, params->order, progress, error))
    return NULL;
  if (!params->by_class)
    return g_steal_pointer (&view);

  self->groups = HS_VIEW_KEEP (
      view, hs_object_list_group (self->list, view->analysis, progress, error), g_array_unref);
  if (self->groups == NULL)
    return NULL;
  g_array_sort_with_data (self->groups, compare_groups, view);
  view->columns = group_columns;
  view->length = self->groups->len;
  view->page_length = GROUPS_AT_FIRST;
  return g_steal_pointer (&view);
}
