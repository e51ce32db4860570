/* One object or class: its figures, and its fields, elements or statics. An array's elements are
 * read from the dump only for the rows that are shown. */

#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "views/hs-object-rows.h"

#define ELEMENTS_AT_ONCE 4096U
#define MAX_TEXT_CHARS 2000

static const HsColumn columns[] = {
  { .key = "name" },
  { .key = "field", .title = N_ ("Field"), .only = HS_FOR_TEXT },
  { .key = "type", .title = N_ ("Type") },
  { .key = "value" },
  { .key = "address", .title = N_ ("Address"), .only = HS_FOR_TEXT },
  { .key = "preview", .title = N_ ("Value") },
  { .key = "owner" },
  { .key = "static" },
  { 0 },
};

/* The rows are a string's text if it has a row, then the fields, then the elements. */
typedef struct
{
  HsView view;
  const char *text; /* Or NULL. */
  const GArray *fields;
} Fields;

static void
label_field (HsRow *row, const HsField *field)
{
  g_autofree char *name = hs_text_escape (field->name);
  g_autofree char *type = hs_text_escape (field->type != NULL ? field->type : "");
  g_autofree char *owner = hs_text_escape (field->owner != NULL ? field->owner : "");
  g_autofree char *origin = g_strdup_printf (_ ("Declared by %s"), owner);

  row->holder = g_strconcat (field->is_static ? HS_STATIC : "", name, NULL);
  row->tooltip = g_strconcat (type, *type != '\0' ? " " : "", name, *owner != '\0' ? "\n" : NULL,
                              origin, NULL);
  hs_row_set (row, "field", hs_cell_text (row->holder));
}

static bool
offer_field (const HsView *view, uint64_t index, const HsField *field, const HsRowReader *reader)
{
  HsRow *row = hs_view_begin_row (view, index, reader);

  hs_row_describe_value (row, view, field->value);
  hs_row_set (row, "name", hs_cell_take_text (g_strdup (field->name)));
  hs_row_set (row, "type", hs_cell_text (field->type));
  hs_row_set (row, "owner", hs_cell_text (field->owner));
  hs_row_set (row, "static", hs_cell_boolean (field->is_static));
  if (row->medium & HS_FOR_PEOPLE)
    label_field (row, field);
  return hs_view_offer (reader, row);
}

static bool
offer_text (const Fields *self, const HsRowReader *reader)
{
  HsRow *row = hs_view_begin_row (&self->view, 0, reader);

  hs_row_measure_object (row, &self->view, self->view.params->target.object);
  row->style = HS_ROW_PARAGRAPH;
  row->holder = g_strdup (_ ("Text"));
  row->title = hs_text_quote (self->text);
  return hs_view_offer (reader, row);
}

static bool
read_fields (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  const Fields *self = (const Fields *) view;
  const uint64_t first_field = self->text != NULL;
  const uint64_t first_element = first_field + self->fields->len;
  const uint64_t end = first + count;

  if (first < first_field && !offer_text (self, reader))
    return true;
  for (uint64_t i = MAX (first, first_field); i < MIN (end, first_element); i++)
    if (!offer_field (view, i, &g_array_index (self->fields, HsField, i - first_field), reader))
      return true;
  for (uint64_t at = MAX (first, first_element); at < end; at += ELEMENTS_AT_ONCE)
    {
      g_autoptr (GArray) elements = hs_object_elements (
          view->heap, view->params->target.object, at - first_element + view->params->skip,
          (uint32_t) MIN (ELEMENTS_AT_ONCE, end - at));

      for (guint i = 0; i < elements->len; i++)
        if (!offer_field (view, at + i / view->rows_per_item, &g_array_index (elements, HsField, i),
                          reader))
          return true;
    }
  return true;
}

static HsView *
open_fields (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (Fields), .read = read_fields };
  const HsSelection target = params->target;
  const bool is_object = target.object != HS_NO_OBJECT;
  Fields *self = hs_view_new (&funcs, params, columns);
  HsView *view = &self->view;

  self->fields = HS_VIEW_KEEP (view,
                               is_object ? hs_object_fields (view->heap, target.object)
                                         : hs_type_statics (view->heap, target.type),
                               g_array_unref);
  if (is_object && params->is_interactive)
    self->text =
        HS_VIEW_KEEP (view, hs_object_text (view->heap, target.object, MAX_TEXT_CHARS), g_free);
  view->length = (uint64_t) self->fields->len + (self->text != NULL);
  view->if_empty = _ ("The dump lists no fields here.");
  if (!is_object || !(hs_heap_type (view->heap, target.type)->flags & HS_TYPE_ARRAY))
    return view;

  const uint64_t length = hs_object_length (view->heap, target.object);
  g_autoptr (GArray) members = hs_object_elements (view->heap, target.object, 0, 1);
  view->length += length - MIN (params->skip, length);
  view->rows_per_item = MAX (1, members->len);
  view->counts_from_zero = true;
  view->if_empty = _ ("The dump lists no elements here.");
  return view;
}

const HsViewKind hs_fields_view = { .open = open_fields };

static char *
describe_dominator (const HsHeap *heap, HsObject dominator)
{
  if (!hs_node_is_object (dominator))
    return g_strdup (dominator == HS_NODE_TOP ? _ ("none: no single object keeps it alive")
                                              : _ ("(unreachable)"));

  g_autofree char *kind = hs_describe_kind (heap, dominator);
  g_autofree char *address = hs_format_address (hs_object_address (heap, dominator));
  return g_strconcat (address, " ", kind, NULL);
}

static HsView *
open_object (HsViewParams *params, HsProgress *progress, GError **error)
{
  HsView *view = hs_record_new (params);
  HsRow *row = view->rows->pdata[0];
  const HsHeap *heap = view->heap;
  const HsAnalysis *analysis = view->analysis;
  const HsObject object = params->target.object;
  const HsObject dominator = hs_analysis_dominator (analysis, object);
  const HsStrength strength = hs_analysis_strength (analysis, object);

  hs_record_add (view, "address", _ ("Address"), hs_cell_object (heap, object));
  hs_record_add (view, "class", _ ("Class"), hs_cell_text (hs_heap_type_of (heap, object)->name));
  hs_record_add (view, "preview", _ ("Value"),
                 hs_cell_take_text (hs_describe_preview (heap, object)));
  hs_record_add (view, "shallow", _ ("Shallow"), hs_cell_size (hs_heap_shallow (heap, object)));
  hs_record_add (view, "padding", _ ("Padding"), hs_cell_size (hs_object_padding (heap, object)));
  hs_record_add (view, "retained", _ ("Retained"),
                 hs_cell_size (hs_analysis_retained (analysis, object)));
  hs_record_add (view, "retained_objects", _ ("Retained objects"),
                 hs_cell_count (hs_analysis_retained_count (analysis, object)));
  if (view->traits & HS_HAS_NATIVE)
    {
      hs_record_add (view, "native", _ ("Native"), hs_cell_size (hs_heap_native (heap, object)));
      hs_record_add (view, "retained_native", _ ("Retained native"),
                     hs_cell_size (hs_analysis_retained_native (analysis, object)));
    }
  hs_record_add (view, "strength", NULL, hs_cell_text (hs_strength_id (strength)));
  hs_record_add (view, NULL, _ ("Strength"), hs_cell_text (hs_strength_label (strength)));
  hs_record_add (view, "space", _ ("Space"),
                 hs_cell_text (heap->spaces->len > 0 ? hs_heap_space_of (heap, object)->id : NULL));
  hs_record_add (view, "dominator", NULL, hs_cell_object (heap, dominator));
  hs_record_add (view, NULL, _ ("Dominator"),
                 hs_cell_take_text (describe_dominator (heap, dominator)));
  *hs_record_add (view, "fields", NULL, HS_NULL_CELL) =
      (HsColumn){ .key = "fields", .style = HS_COLUMN_CHILDREN, .only = HS_FOR_TEXT | HS_FOR_JSON };
  row->target = params->target;
  row->children = open_fields (params, progress, error);
  row->has_children = row->children->length > 0;
  return view;
}

const HsViewKind hs_object_view = { .open = open_object, .needs_analysis = true };
