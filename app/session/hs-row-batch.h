#pragma once

#include "session/hs-job.h"
#include "views/hs-view.h"

/* Those rows of a view that are shown, ready for the main thread. It never changes and is
 * reference-counted. */
typedef struct
{
  HsView *view;
  GPtrArray *rows;  /* HsRow */
  uint32_t n_first; /* In a table, how many of them are the view's first. */
} HsRowBatch;

/* For a table: the first @n_wanted rows or, with 0, the view's first page; any others whose key is
 * among @keys, of uint64_t; and an "N more" row for the rest. Returns @earlier, which may be NULL,
 * with a new reference if it will do. Blocks. */
HsRowBatch *hs_row_batch_new (HsView *view, uint32_t n_wanted, const GArray *keys,
                              HsRowBatch *earlier, HsProgress *progress, GError **error);
HsRowBatch *hs_row_batch_ref (HsRowBatch *batch);
void hs_row_batch_unref (HsRowBatch *batch);

/* One page of a list. */
typedef struct
{
  HsViewParams *params; /* The view to open, unless @view is given. */
  HsView *view;
  uint64_t first;
  uint32_t n_rows; /* About so many; see hs_list_page_length (). */
} HsListPage;

/* How many of the view's indices make about @n_rows rows. */
static inline uint32_t
hs_list_page_length (const HsView *view, uint32_t n_rows)
{
  return MAX (1, n_rows / view->rows_per_item);
}

/* @batch is borrowed, and NULL after an error. */
typedef void (*HsRowBatchFunc) (void *owner, HsRowBatch *batch, const GError *error);

/* Reads @page as a request of @job. The view's introduction and caveat, and the sentence for an
 * empty view, become rows too. */
void hs_job_read_list (HsJob *job, const HsListPage *page, HsRowBatchFunc done, void *owner);
