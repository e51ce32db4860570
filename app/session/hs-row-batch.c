/* Reads the rows that the window shows of a view. The cost is that of those rows, but for a table's
 * "N more" row and for finding rows beyond the first, which each take a pass over the view. */

#include "session/hs-row-batch.h"

#include "base/hs-ref-count.h"
#include "base/hs-units.h"

#define KEY_OF_MORE_ROW UINT64_MAX

/* An "N more" row is not worth its line for fewer. */
#define FEWEST_LEFT_OUT 3

static HsRowBatch *
new_batch (HsView *view)
{
  HsRowBatch *batch = g_atomic_rc_box_new0 (HsRowBatch);

  batch->view = hs_view_ref (view);
  batch->rows = g_ptr_array_new_with_free_func ((GDestroyNotify) hs_row_unref);
  return batch;
}

static void
clear_batch (void *data)
{
  HsRowBatch *batch = data;

  g_ptr_array_unref (batch->rows);
  hs_view_unref (batch->view);
}

HS_DEFINE_REF_COUNTED (HsRowBatch, batch, hs_row_batch, clear_batch)

static uint32_t
count_first (const HsView *view, uint32_t n_wanted)
{
  const uint64_t n_first = MAX (n_wanted, view->page_length);

  return (uint32_t) (view->page_length == 0 || n_first + FEWEST_LEFT_OUT > view->length
                         ? view->length
                         : n_first);
}

/* The set of those of @keys that no row of @batch has. */
static GHashTable *
find_missing (const HsRowBatch *batch, const GArray *keys)
{
  GHashTable *missing = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint i = 0; i < keys->len; i++)
    g_hash_table_add (missing, &g_array_index (keys, uint64_t, i));
  for (guint i = 0; i < batch->rows->len && g_hash_table_size (missing) > 0; i++)
    g_hash_table_remove (missing, &((HsRow *) batch->rows->pdata[i])->key);
  return missing;
}

static bool
add_more_row (HsRowBatch *batch, const HsVector *left_out, HsProgress *progress, GError **error)
{
  const HsView *view = batch->view;
  g_autofree char *count = hs_format_count (left_out->length);
  HsRow *row = hs_row_new (HS_FOR_TABLE, view->length);

  g_ptr_array_add (batch->rows, row);
  row->key = KEY_OF_MORE_ROW;
  row->style = HS_ROW_MORE;
  /* Translators: The last row of a list that is cut short. %s is a number. */
  row->title =
      g_strdup_printf (ngettext ("%s more", "%s more", hs_plural (left_out->length)), count);
  return view->funcs->total == NULL || view->funcs->total (view, left_out, row, progress, error);
}

static bool
add_later_rows (HsRowBatch *batch, const GArray *keys, HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) missing = find_missing (batch, keys);
  g_auto (HsVector) left_out = { 0 };

  for (uint32_t i = batch->n_first; i < batch->view->length; i++)
    {
      const uint64_t key = hs_view_key (batch->view, i);
      const bool is_wanted = g_hash_table_size (missing) > 0 && g_hash_table_remove (missing, &key);

      if (!hs_progress_step (progress, i, error) ||
          (is_wanted
               ? !hs_view_collect (batch->view, i, 1, HS_FOR_TABLE, batch->rows, progress, error)
               : !hs_vector_append_u32 (&left_out, i, error)))
        return false;
    }
  return left_out.length == 0 || add_more_row (batch, &left_out, progress, error);
}

HsRowBatch *
hs_row_batch_new (HsView *view, uint32_t n_wanted, const GArray *keys, HsRowBatch *earlier,
                  HsProgress *progress, GError **error)
{
  const uint32_t n_first = count_first (view, n_wanted);
  g_autoptr (GHashTable) missing = earlier != NULL ? find_missing (earlier, keys) : NULL;

  if (earlier != NULL && earlier->n_first == n_first && g_hash_table_size (missing) == 0)
    return hs_row_batch_ref (earlier);

  HsRowBatch *batch = new_batch (view);
  batch->n_first = n_first;
  if (!hs_view_collect (view, 0, n_first, HS_FOR_TABLE, batch->rows, progress, error) ||
      !add_later_rows (batch, keys, progress, error))
    g_clear_pointer (&batch, hs_row_batch_unref);
  return batch;
}

typedef struct
{
  HsKept *kept;
  HsListPage page;
  HsRowBatchFunc done;
  HsRowBatch *batch;
} Request;

static void
add_sentence (HsRowBatch *batch, const char *sentence)
{
  if (sentence == NULL)
    return;

  HsRow *row = hs_row_new (HS_FOR_LIST, 0);
  row->style = HS_ROW_PARAGRAPH;
  row->title = hs_bind_sizes (sentence);
  g_ptr_array_add (batch->rows, row);
}

static bool
read_list (void *data, HsProgress *progress, GError **error)
{
  Request *request = data;
  HsListPage *page = &request->page;

  if (page->view == NULL)
    page->view = HS_KEEP (request, hs_view_open (page->params, progress, error), hs_view_unref);
  if (page->view == NULL)
    return false;
  request->batch = HS_KEEP (request, new_batch (page->view), hs_row_batch_unref);
  add_sentence (request->batch, page->view->introduction);
  add_sentence (request->batch, page->view->length == 0 ? page->view->if_empty : NULL);
  if (!hs_view_collect (page->view, page->first, hs_list_page_length (page->view, page->n_rows),
                        HS_FOR_LIST, request->batch->rows, progress, error))
    return false;
  add_sentence (request->batch, page->view->caveat);
  return true;
}

static void
list_read (void *owner, void *data, const GError *error)
{
  const Request *request = data;

  request->done (owner, error == NULL ? request->batch : NULL, error);
}

void
hs_job_read_list (HsJob *job, const HsListPage *page, HsRowBatchFunc done, void *owner)
{
  Request *request = g_memdup2 (&(Request){ .page = *page, .done = done }, sizeof (Request));

  if (page->view != NULL)
    HS_KEEP (request, hs_view_ref (page->view), hs_view_unref);
  else
    HS_KEEP (request, hs_view_params_ref (page->params), hs_view_params_unref);
  hs_job_start (job, read_list, list_read, request, owner);
}
