#pragma once

#include "analysis/hs-analysis.h"
#include "heap/hs-value.h"
#include "ui/hs-selection.h"

/* What one tab of the inspector lists about a selection. It may have millions of rows, of which
 * only a page is ever put into words. Everything here but the references is for a worker. */
typedef struct HsListing HsListing;

typedef struct
{
  char *caption; /* The field, index or key. */
  char *text;
  char *figure; /* What it retains, or "". */
  char *detail; /* For the tooltip, or NULL. */
  char *note;   /* Goes under @text, or is NULL. */
  HsSelection link;
  HsObject key; /* Of a map entry, else HS_NO_OBJECT. */
  uint32_t depth;
  bool wraps;
} HsListingRow;

typedef struct
{
  /* Sets @n_rows, and @data if it has any. */
  bool (*prepare) (HsListing *listing, HsProgress *progress, GError **error);

  /* Appends HsListingRow, for a range within @n_rows. */
  bool (*fill) (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
                HsProgress *progress, GError **error);

  GDestroyNotify free_data;
  bool needs_analysis;
  bool counts_from_zero;
  const char *empty_text; /* Not yet translated. */
} HsListingKind;

struct HsListing
{
  const HsListingKind *kind;
  HsHeap *heap;
  HsAnalysis *analysis; /* May be NULL, unless the kind needs it. */
  HsSelection selection;
  bool is_prepared;
  uint64_t n_rows;
  uint32_t lines_per_row; /* 1, but an element that is a struct takes a line for each member. */
  void *data;
};

extern const HsListingKind hs_listing_fields; /* Of a class, its statics. */
extern const HsListingKind hs_listing_elements;
extern const HsListingKind hs_listing_entries;
extern const HsListingKind hs_listing_folded_path;
extern const HsListingKind hs_listing_whole_path;
extern const HsListingKind hs_listing_referrers;
extern const HsListingKind hs_listing_instances;
extern const HsListingKind hs_listing_merged_paths;

HsListing *hs_listing_new (const HsListingKind *kind, HsHeap *heap, HsAnalysis *analysis,
                           HsSelection selection);
HsListing *hs_listing_ref (HsListing *listing);
void hs_listing_unref (HsListing *listing);

/* How many rows of a prepared listing make about @n_lines lines. */
uint32_t hs_listing_page_size (const HsListing *listing, uint32_t n_lines);

/* Returns an HsListingRow for each line of such a page. The first call prepares the listing, and
 * must have succeeded before another starts. */
GArray *hs_listing_read (HsListing *listing, uint64_t first, uint32_t n_lines, HsProgress *progress,
                         GError **error);

/* Returns an empty array of HsListingRow that frees their strings. */
GArray *hs_listing_rows_new (void);

/* These take over the strings. Each result is valid until the next row is added. */
HsListingRow *hs_listing_rows_add (GArray *rows, char *caption, char *text, char *figure,
                                   HsSelection link);
HsListingRow *hs_listing_add_value (const HsListing *listing, GArray *rows, char *caption,
                                    HsValue value);
HsListingRow *hs_listing_add_object (const HsListing *listing, GArray *rows, char *caption,
                                     HsObject object);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsListing, hs_listing_unref)
