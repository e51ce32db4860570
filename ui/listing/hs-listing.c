#include "ui/listing/hs-listing.h"

#include "base/hs-units.h"
#include "heap/hs-describe.h"

HsListing *
hs_listing_new (const HsListingKind *kind, HsHeap *heap, HsAnalysis *analysis,
                HsSelection selection)
{
  HsListing *listing = g_atomic_rc_box_new0 (HsListing);

  listing->kind = kind;
  listing->lines_per_row = 1;
  listing->heap = hs_heap_ref (heap);
  listing->analysis = analysis != NULL ? hs_analysis_ref (analysis) : NULL;
  listing->selection = selection;
  return listing;
}

HsListing *
hs_listing_ref (HsListing *listing)
{
  return g_atomic_rc_box_acquire (listing);
}

static void
clear_listing (void *data)
{
  HsListing *listing = data;

  g_clear_pointer (&listing->data, listing->kind->free_data);
  g_clear_pointer (&listing->analysis, hs_analysis_unref);
  hs_heap_unref (listing->heap);
}

void
hs_listing_unref (HsListing *listing)
{
  g_atomic_rc_box_release_full (listing, clear_listing);
}

static void
clear_row (void *data)
{
  HsListingRow *row = data;

  g_free (row->caption);
  g_free (row->text);
  g_free (row->figure);
  g_free (row->detail);
  g_free (row->note);
}

GArray *
hs_listing_rows_new (void)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (HsListingRow));

  g_array_set_clear_func (rows, clear_row);
  return rows;
}

HsListingRow *
hs_listing_rows_add (GArray *rows, char *caption, char *text, char *figure, HsSelection link)
{
  const HsListingRow row = { caption, text, figure, .link = link, .key = HS_NO_OBJECT };

  g_array_append_val (rows, row);
  return &g_array_index (rows, HsListingRow, rows->len - 1);
}

uint32_t
hs_listing_page_size (const HsListing *listing, uint32_t n_lines)
{
  return MAX (1, n_lines / listing->lines_per_row);
}

GArray *
hs_listing_read (HsListing *listing, uint64_t first, uint32_t n_lines, HsProgress *progress,
                 GError **error)
{
  g_autoptr (GArray) rows = hs_listing_rows_new ();

  if (!listing->is_prepared)
    {
      if (!listing->kind->prepare (listing, progress, error))
        return NULL;
      listing->is_prepared = true;
    }

  const uint32_t count = hs_listing_page_size (listing, n_lines);
  if (first < listing->n_rows &&
      !listing->kind->fill (listing, first, (uint32_t) MIN (count, listing->n_rows - first), rows,
                            progress, error))
    return NULL;
  return g_steal_pointer (&rows);
}

HsListingRow *
hs_listing_add_value (const HsListing *listing, GArray *rows, char *caption, HsValue value)
{
  const bool is_object = value.kind == HS_VALUE_OBJECT;
  char *figure = is_object && listing->analysis != NULL
                     ? hs_format_size (hs_analysis_retained (listing->analysis, value.object))
                     : g_strdup ("");

  return hs_listing_rows_add (rows, caption, hs_describe_value (listing->heap, value), figure,
                              is_object ? hs_selection_of_object (listing->heap, value.object)
                                        : HS_NO_SELECTION);
}

HsListingRow *
hs_listing_add_object (const HsListing *listing, GArray *rows, char *caption, HsObject object)
{
  return hs_listing_add_value (listing, rows, caption,
                               (HsValue){ .kind = HS_VALUE_OBJECT, .object = object });
}
