#include "views/hs-view.h"

#include "base/hs-ref-count.h"
#include "base/hs-units.h"

typedef struct
{
  HsView view;
  GArray *columns; /* HsColumn */
} Record;

HsViewParams *
hs_view_params_new (const HsViewKind *kind, HsSelection target)
{
  HsViewParams *params = g_atomic_rc_box_new (HsViewParams);

  *params = (HsViewParams){
    .kind = kind,
    .target = target,
    .types = target.type != HS_NO_TYPE ? hs_type_array_of (target.type) : NULL,
    .limit = HS_NO_LIMIT,
    .order = HS_LARGEST_RETAINED_FIRST,
    .grouping = HS_GROUP_FLAT,
    .space = HS_ALL_SPACES,
    .choice = HS_NO_CHOICE,
  };
  if (target.dump != NULL)
    hs_dump_ref (target.dump);
  return params;
}

static void
clear_params (void *data)
{
  HsViewParams *params = data;

  g_clear_pointer (&params->earlier, hs_view_unref);
  g_clear_pointer (&params->baseline, hs_dump_unref);
  g_clear_pointer (&params->target.dump, hs_dump_unref);
  g_clear_pointer (&params->types, g_array_unref);
  g_free (params->filter);
}

HS_DEFINE_REF_COUNTED (HsViewParams, params, hs_view_params, clear_params)

HsView *
hs_view_open (HsViewParams *params, HsProgress *progress, GError **error)
{
  if (params->kind->needs_analysis &&
      (!hs_dump_analyse (params->target.dump, progress, error) ||
       (params->baseline != NULL && !hs_dump_analyse (params->baseline, progress, error))))
    return NULL;
  return params->kind->open (params, progress, error);
}

void *
hs_view_new (const HsViewFuncs *funcs, HsViewParams *params, const HsColumn *columns)
{
  static const HsViewFuncs stored = { .size = sizeof (HsView) };
  HsView *view = g_atomic_rc_box_alloc0 ((funcs != NULL ? funcs : &stored)->size);

  view->funcs = funcs != NULL ? funcs : &stored;
  view->params = hs_view_params_ref (params);
  view->columns = columns;
  view->rows_per_item = 1;
  view->indent = "";
  if ((view->dump = params->target.dump) == NULL)
    return view;
  view->heap = view->dump->heap;
  view->analysis = hs_dump_get_analysis (view->dump);
  view->whole = view->heap->total.shallow;
  view->traits = (view->heap->native.length > 0 ? HS_HAS_NATIVE : 0) |
                 (view->analysis != NULL ? HS_HAS_RETAINED : 0);
  return view;
}

static void
clear_view (void *data)
{
  HsView *view = data;

  g_clear_pointer (&view->rows, g_ptr_array_unref);
  g_clear_pointer (&view->preface, hs_view_unref);
  hs_kept_free (view->kept);
  hs_view_params_unref (view->params);
}

HS_DEFINE_REF_COUNTED (HsView, view, hs_view, clear_view)

const char *
hs_view_printf (HsView *view, const char *format, ...)
{
  va_list arguments;

  va_start (arguments, format);
  char *text = g_strdup_vprintf (format, arguments);
  va_end (arguments);
  return HS_VIEW_KEEP (view, text, g_free);
}

uint64_t
hs_view_key (const HsView *view, uint64_t index)
{
  return view->funcs->key != NULL ? view->funcs->key (view, index) : index;
}

HsRow *
hs_view_begin_row (const HsView *view, uint64_t index, const HsRowReader *reader)
{
  HsRow *row = hs_row_new (reader->medium, index);

  if (reader->medium == HS_FOR_TABLE)
    row->key = hs_view_key (view, index);
  return row;
}

bool
hs_view_offer (const HsRowReader *reader, HsRow *row)
{
  const bool wants_more = reader->take (row, reader->data);

  hs_row_unref (row);
  return wants_more && hs_progress_check (reader->progress, NULL);
}

static HsRow *
make_row (const HsView *view, uint64_t index, const HsRowReader *reader)
{
  if (view->rows != NULL)
    return hs_row_ref (view->rows->pdata[index]);

  HsRow *row = hs_view_begin_row (view, index, reader);
  view->funcs->describe (view, index, row);
  return row;
}

/* Rows and views own each other, so both are freed in this file. */
static void
clear_row (void *data)
{
  HsRow *row = data;

  for (uint32_t i = 0; i < row->n_cells; i++)
    {
      const HsViewCell *cell = &row->cells[i].cell;

      if (cell->kind == HS_CELL_TEXTS)
        g_ptr_array_unref (cell->texts);
      else if (cell->kind == HS_CELL_VIEW)
        hs_view_unref (cell->view);
      else if (cell->is_owned)
        g_free ((char *) cell->text);
    }
  g_clear_pointer (&row->children, hs_view_unref);
  g_free (row->cells);
  g_free (row->holder);
  g_free (row->title);
  g_free (row->detail);
  g_free (row->note);
  g_free (row->tooltip);
}

HS_DEFINE_REF_COUNTED (HsRow, row, hs_row, clear_row)

bool
hs_view_read (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  count = MIN (count, view->length - MIN (first, view->length));
  if (view->funcs->read == NULL)
    {
      for (uint64_t i = first; i < first + count; i++)
        if (!hs_view_offer (reader, make_row (view, i, reader)))
          break;
    }
  else if (count > 0 && !view->funcs->read (view, first, count, reader))
    return false;
  return hs_progress_check (reader->progress, reader->error);
}

static bool
collect_row (HsRow *row, void *rows)
{
  g_ptr_array_add (rows, hs_row_ref (row));
  return true;
}

bool
hs_view_collect (const HsView *view, uint64_t first, uint64_t count, HsMedium medium,
                 GPtrArray *rows, HsProgress *progress, GError **error)
{
  const HsRowReader reader = {
    .medium = medium, .take = collect_row, .data = rows, .progress = progress, .error = error
  };

  return hs_view_read (view, first, count, &reader);
}

HsView *
hs_view_open_row (HsView *view, const HsRow *row, HsProgress *progress, GError **error)
{
  return row->children != NULL ? hs_view_ref (row->children)
                               : view->funcs->open (view, row->index, progress, error);
}

GPtrArray *
hs_view_list_columns (const HsView *view, HsMedium medium)
{
  const bool has_own = medium == HS_FOR_TABLE && view->table_columns != NULL;
  GPtrArray *shown = g_ptr_array_new ();

  for (const HsColumn *column = has_own ? view->table_columns : view->columns; column->key != NULL;
       column++)
    {
      const HsMedium usual = HS_FOR_SCRIPTS | (column->title != NULL ? HS_FOR_PEOPLE : 0);

      if (((column->only != 0 ? column->only : usual) & medium) != 0 &&
          (column->needs & ~view->traits) == 0)
        g_ptr_array_add (shown, (HsColumn *) column);
    }
  return shown;
}

char *
hs_view_format_cell (const HsView *view, const HsColumn *column, const HsRow *row)
{
  const HsViewCell cell = hs_row_get (row, column->key);

  if (column->style == HS_COLUMN_LABEL)
    return hs_row_text (row);
  if (column->style == HS_COLUMN_SHARE && cell.kind != HS_CELL_NULL)
    return hs_format_share (cell.number, view->whole);
  return hs_cell_to_text (cell);
}

HsRow *
hs_view_add_row (HsView *view)
{
  HsRow *row = hs_row_new (HS_FOR_SCRIPTS | HS_FOR_PEOPLE, view->length++);

  if (view->rows == NULL)
    view->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_row_unref);
  g_ptr_array_add (view->rows, row);
  return row;
}

HsView *
hs_record_new (HsViewParams *params)
{
  static const HsViewFuncs funcs = { .size = sizeof (Record) };
  static const HsColumn none[] = { { 0 } };
  Record *self = hs_view_new (&funcs, params, none);

  self->columns = HS_VIEW_KEEP (self, g_array_new (true, true, sizeof (HsColumn)), g_array_unref);
  self->view.is_record = true;
  hs_view_add_row (&self->view);
  return &self->view;
}

HsColumn *
hs_record_add (HsView *record, const char *key, const char *title, HsViewCell cell)
{
  GArray *columns = ((Record *) record)->columns;
  const HsColumn column = {
    .key = key != NULL ? key : hs_view_printf (record, "%u", columns->len),
    .title = HS_VIEW_KEEP (record, g_strdup (title), g_free),
    .is_verbatim = true,
    .only = key != NULL ? 0 : HS_FOR_PEOPLE,
  };

  g_array_append_val (columns, column);
  record->columns = &g_array_index (columns, HsColumn, 0);
  hs_row_set (record->rows->pdata[0], column.key, cell);
  return &g_array_index (columns, HsColumn, columns->len - 1);
}
