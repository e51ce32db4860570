/* Where each byte of an object, a class or every class goes. Text has the diagram's own table, and
 * scripts have the spans. */

#include "diagram/hs-diagram-export.h"
#include "views/hs-views.h"

#define IN_JSON .only = HS_FOR_JSON
#define IN_CSV .only = HS_FOR_CSV

/* CSV has the spans of all layouts in one table. */
static const HsColumn layout_columns[] = {
  { .key = "lines", .only = HS_FOR_TEXT },
  { .key = "class", .is_inherited = true },
  { .key = "offset", IN_CSV },
  { .key = "size" },
  { .key = "kind", IN_CSV },
  { .key = "name", IN_CSV },
  { .key = "type", IN_CSV },
  { .key = "owner", IN_CSV },
  { .key = "value", IN_CSV },
  { .key = "depth", IN_CSV },
  { .key = "class_size", IN_CSV, .is_inherited = true },
  { .key = "confidence", .is_inherited = true },
  { .key = "address", IN_JSON },
  { .key = "stated_size", IN_JSON },
  { .key = "reason", IN_JSON },
  { .key = "formula", IN_JSON },
  { .key = "spans", .style = HS_COLUMN_CHILDREN },
  { 0 },
};

static const HsColumn span_columns[] = {
  { .key = "offset" },
  { .key = "size" },
  { .key = "kind" },
  { .key = "name" },
  { .key = "type" },
  { .key = "owner" },
  { .key = "value" },
  { .key = "spans", .style = HS_COLUMN_CHILDREN, .is_optional = true },
  { 0 },
};

typedef struct
{
  HsView view;
  GArray *types; /* HsTypeId */
} Layouts;

/* Recurses as deep as structs nest. An array's elements are for the view of fields to list. */
static void
add_spans (HsRow *parent, HsViewParams *params, const GArray *spans, uint32_t depth)
{
  HsView *view = parent->children = hs_view_new (NULL, params, span_columns);

  parent->has_children = true;
  for (guint i = 0; i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      HsRow *row = hs_view_add_row (view);

      hs_row_set (row, "offset", hs_cell_integer (span->offset));
      hs_row_set (row, "size", hs_cell_size (span->size));
      hs_row_set (row, "kind", hs_cell_text (hs_span_kind_id (span->kind)));
      hs_row_set (row, "name", hs_cell_text (span->name));
      hs_row_set (row, "type", hs_cell_text (span->type));
      hs_row_set (row, "owner", hs_cell_text (span->owner));
      hs_row_set (row, "value", hs_cell_value (view->heap, span->value));
      hs_row_set (row, "depth", hs_cell_count (depth));
      if (span->children != NULL && span->kind != HS_SPAN_ELEMENTS)
        add_spans (row, params, span->children, depth + 1);
    }
}

static GPtrArray *
write_lines (const HsHeap *heap, HsTypeId type, const HsLayout *layout)
{
  g_autoptr (HsDiagram) diagram = hs_diagram_new (heap, NULL, type, layout);
  g_autofree char *text = hs_diagram_to_text (diagram);
  g_autofree char **parts = g_strsplit (g_strchomp (text), "\n", -1);
  GPtrArray *lines = g_ptr_array_new_with_free_func (g_free);

  for (char **line = parts; *line != NULL; line++)
    g_ptr_array_add (lines, *line);
  return lines;
}

static void
describe_layout (const HsView *view, uint64_t index, HsRow *row)
{
  const HsTypeId type = g_array_index (((const Layouts *) view)->types, HsTypeId, index);
  const HsObject object = view->params->target.object;
  HsLayout *layout = object != HS_NO_OBJECT ? hs_object_layout (view->heap, object)
                                            : hs_type_layout (view->heap, type);

  /* The cells borrow from the layout, which lives as long as the spans' view. */
  add_spans (row, view->params, layout->spans, 0);
  HS_VIEW_KEEP (row->children, layout, hs_layout_free);
  row->is_left_out_of_csv = true;
  hs_row_set (row, "class", hs_cell_text (layout->type_name));
  hs_row_set (row, "size", hs_cell_size (layout->size));
  hs_row_set (row, "class_size", hs_cell_size (layout->size));
  hs_row_set (row, "confidence", hs_cell_text (hs_confidence_id (layout->confidence)));
  hs_row_set (row, "address", hs_cell_object (view->heap, object));
  hs_row_set (row, "reason", hs_cell_text (layout->reason));
  hs_row_set (row, "formula", hs_cell_text (layout->formula));
  if (layout->stated_size != 0)
    hs_row_set (row, "stated_size", hs_cell_size (layout->stated_size));
  if (row->medium == HS_FOR_TEXT)
    hs_row_set (row, "lines", hs_cell_take_texts (write_lines (view->heap, type, layout)));
}

static HsView *
open_layouts (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (Layouts), .describe = describe_layout };
  Layouts *self = hs_view_new (&funcs, params, layout_columns);
  HsView *view = &self->view;

  self->types = HS_VIEW_KEEP (self, g_array_new (false, false, sizeof (HsTypeId)), g_array_unref);
  view->is_record = params->kind == &hs_layout_view;
  if (view->is_record)
    g_array_append_val (self->types, params->target.type);
  for (HsTypeId type = 0; !view->is_record && type < hs_heap_n_types (view->heap); type++)
    if (!(hs_heap_type (view->heap, type)->flags & HS_TYPE_VARIABLE_SIZE))
      g_array_append_val (self->types, type);
  view->length = self->types->len;
  view->is_outline = true;
  view->if_empty = _ ("No class has a fixed size.");
  return view;
}

const HsViewKind hs_layout_view = { .open = open_layouts };
const HsViewKind hs_all_layouts_view = { .open = open_layouts };
