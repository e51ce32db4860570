/* Threads, their stack frames and the objects that those hold. */

#include "analysis/classes/hs-name-filter.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "views/hs-object-rows.h"

#define THREADS_AT_FIRST 500
#define FRAMES_AT_FIRST 100

/* CSV has these columns for all three levels. */
static const HsColumn thread_columns[] = {
  { .key = "name", .only = HS_FOR_JSON },
  { .key = "thread", .only = HS_FOR_CSV, .is_inherited = true },
  { .key = "frame", .only = HS_FOR_CSV, .is_inherited = true },
  { .key = "address" },
  { .key = "class", .only = HS_FOR_CSV },
  { .key = "retained" },
  { .key = "preview", .only = HS_FOR_CSV },
  { .key = "line", .only = HS_FOR_TEXT },
  { .key = "frames", .style = HS_COLUMN_CHILDREN, .only = HS_FOR_TEXT | HS_FOR_SCRIPTS },
  { 0 },
};

static const HsColumn frame_columns[] = {
  { .key = "frame", .only = HS_FOR_TEXT | HS_FOR_JSON },
  { .key = "locals", .style = HS_COLUMN_CHILDREN, .only = HS_FOR_TEXT | HS_FOR_JSON },
  { 0 },
};

static const HsColumn local_columns[] = {
  { .key = "address" },
  { .key = "class" },
  { .key = "retained" },
  { .key = "preview" },
  { .key = "line", .only = HS_FOR_TEXT },
  { 0 },
};

static const HsColumn table_columns[] = {
  { .key = "name",
    .title = N_ ("Thread, Frame or Local"),
    .style = HS_COLUMN_LABEL,
    HS_SORTS_BY (NAME) },
  { HS_RETAINED_COLUMN },
  { 0 },
};

typedef struct
{
  HsView view;
  const GArray *threads; /* HsThread, in the dump's order, which gives their keys. */
  GArray *order;         /* uint32_t */
} Threads;

typedef struct
{
  HsView view;
  const GArray *frames; /* HsFrame */
} Frames;

/* Takes over @name. */
static void
set_line (HsRow *row, char *name)
{
  g_autofree char *owned = name;
  g_autofree char *address = hs_cell_to_text (hs_row_get (row, "address"));
  g_autofree char *size = hs_cell_to_text (hs_row_get (row, "retained"));

  hs_row_set (row, "line",
              hs_cell_take_text (
                  *size != '\0' ? g_strdup_printf (_ ("%s at %s retains %s"), name, address, size)
                                : g_steal_pointer (&owned)));
}

static void
describe_local (const HsView *view, uint64_t index, HsRow *row)
{
  const HsObject local = hs_object_rows_node (view, index);

  hs_object_rows_describe (view, index, row);
  if (row->medium == HS_FOR_TEXT)
    set_line (row, *hs_row_get (row, "preview").text != '\0' &&
                           !(hs_heap_type_of (view->heap, local)->flags & HS_TYPE_ARRAY)
                       ? hs_describe_object (view->heap, local)
                       : hs_describe_kind (view->heap, local));
}

static const HsFrame *
frame_at (const HsView *view, uint64_t index)
{
  return &g_array_index (((const Frames *) view)->frames, HsFrame, index);
}

static HsView *
open_frame (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = {
    .size = sizeof (HsObjectRows),
    .describe = describe_local,
    .key = hs_object_rows_key,
    .total = hs_object_rows_total,
  };
  const GArray *locals = frame_at (view, index)->locals;
  g_auto (HsVector) objects = { 0 };

  if (!hs_vector_append (&objects, locals->data, locals->len, sizeof (HsObject), error))
    return NULL;

  HsView *rows = &hs_object_rows_new (&funcs, view->params, hs_object_list_take (&objects))->view;
  rows->columns = local_columns;
  rows->is_outline = true;
  return rows;
}

static void
describe_frame (const HsView *view, uint64_t index, HsRow *row)
{
  const HsFrame *frame = frame_at (view, index);

  row->title = g_strdup (frame->description);
  row->has_children = row->is_left_out_of_csv = frame->locals->len > 0;
  hs_row_set (row, "frame", hs_cell_text (frame->description));
}

static uint64_t
thread_key (const HsView *view, uint64_t index)
{
  return g_array_index (((const Threads *) view)->order, uint32_t, index);
}

static const HsThread *
thread_at (const HsView *view, uint64_t index)
{
  return &g_array_index (((const Threads *) view)->threads, HsThread, thread_key (view, index));
}

static HsView *
open_thread (HsView *view, uint64_t index, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (Frames),
                                     .describe = describe_frame,
                                     .open = open_frame };
  Frames *self = hs_view_new (&funcs, view->params, frame_columns);

  HS_VIEW_KEEP (self, hs_view_ref (view), hs_view_unref);
  self->frames = thread_at (view, index)->frames;
  self->view.length = self->frames->len;
  self->view.page_length = FRAMES_AT_FIRST;
  self->view.is_outline = true;
  self->view.indent = "    ";
  return &self->view;
}

static void
describe_thread (const HsView *view, uint64_t index, HsRow *row)
{
  const HsThread *thread = thread_at (view, index);

  if (thread->object != HS_NO_OBJECT && row->medium == HS_FOR_CSV)
    hs_row_describe_object (row, view, thread->object, false);
  else if (thread->object != HS_NO_OBJECT)
    hs_row_measure_object (row, view, thread->object);
  row->title = g_strdup (thread->name);
  row->has_children = thread->frames->len > 0;
  row->starts_open = view->length == 1;
  hs_row_set (row, "name", hs_cell_text (thread->name));
  hs_row_set (row, "thread", hs_cell_text (thread->name));
  if (row->medium == HS_FOR_TEXT)
    set_line (row, g_strconcat ("\"", thread->name, "\"", NULL));
}

static uint64_t
figure_of (const HsView *view, const HsThread *thread)
{
  if (view->params->order.key == HS_SORT_COUNT)
    return thread->frames->len;
  if (thread->object == HS_NO_OBJECT || view->analysis == NULL)
    return 0;
  return hs_analysis_retained (view->analysis, thread->object);
}

static int
compare_threads (const void *left, const void *right, void *data)
{
  const Threads *self = data;
  const HsSortOrder order = self->view.params->order;
  const HsThread *a = &g_array_index (self->threads, HsThread,
                                      *(const uint32_t *) (order.ascending ? left : right));
  const HsThread *b = &g_array_index (self->threads, HsThread,
                                      *(const uint32_t *) (order.ascending ? right : left));

  return order.key == HS_SORT_NAME
             ? g_ascii_strcasecmp (a->name, b->name)
             : HS_COMPARE (figure_of (&self->view, a), figure_of (&self->view, b));
}

static bool
matches (const HsLanguage *language, const HsThread *thread, const char *filter)
{
  for (guint i = 0; i < thread->frames->len; i++)
    if (hs_name_filter_matches (language, filter,
                                g_array_index (thread->frames, HsFrame, i).description))
      return true;
  return hs_name_filter_matches (language, filter, thread->name);
}

static HsView *
open_threads (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = {
    .size = sizeof (Threads), .describe = describe_thread, .open = open_thread, .key = thread_key
  };
  g_autoptr (GArray) threads = hs_heap_threads (params->target.dump->heap, progress, error);
  g_autofree char *filter = hs_name_filter_new (params->filter);

  /* Whoever cannot come back for the retained sizes waits for them, if there is any thread. */
  if (threads == NULL || (threads->len > 0 && !params->is_interactive &&
                          !hs_dump_analyse (params->target.dump, progress, error)))
    return NULL;

  Threads *self = hs_view_new (&funcs, params, thread_columns);
  HsView *view = &self->view;
  self->threads = HS_VIEW_KEEP (self, g_array_ref (threads), g_array_unref);
  self->order = HS_VIEW_KEEP (self, g_array_new (false, false, sizeof (uint32_t)), g_array_unref);
  for (uint32_t i = 0; i < threads->len; i++)
    if (matches (view->heap->runtime->language, &g_array_index (threads, HsThread, i), filter))
      g_array_append_val (self->order, i);
  g_array_sort_with_data (self->order, compare_threads, self);

  g_autofree char *count = hs_format_count (self->order->len);
  view->table_columns = table_columns;
  view->length = self->order->len;
  view->page_length = THREADS_AT_FIRST;
  view->is_outline = true;
  view->indent = "  ";
  view->caption =
      hs_view_printf (view, ngettext ("%s thread", "%s threads", self->order->len), count);
  view->is_unrecorded = threads->len == 0;
  view->if_empty = threads->len == 0 ? _ ("The dump lists no threads.")
                                     : _ ("No thread’s name or frames match.");
  return view;
}

const HsViewKind hs_threads_view = { .open = open_threads };
