/* The merged paths to a class's instances, as rows. */

#include "analysis/paths/hs-merged-paths.h"
#include "base/hs-units.h"
#include "ui/listing/hs-listing.h"

#include <glib/gi18n.h>

typedef struct
{
  HsMergedPaths *paths;
  GArray *lines; /* HsTreeRow */
} Merged;

static void
merged_free (void *data)
{
  Merged *merged = data;

  hs_merged_paths_unref (merged->paths);
  g_array_unref (merged->lines);
  g_free (merged);
}

static bool
prepare_merged (HsListing *listing, HsProgress *progress, GError **error)
{
  g_autoptr (GArray) types = hs_type_array_of (listing->selection.type);
  HsMergedPaths *paths = hs_merged_paths_new (listing->analysis, types, progress, error);

  if (paths == NULL)
    return false;

  Merged *merged = g_new (Merged, 1);
  *merged = (Merged){ paths, hs_merged_paths_rows (paths) };
  listing->data = merged;
  listing->n_rows = merged->lines->len;
  return true;
}

static void
add_line (const HsListing *listing, GArray *rows, const HsTreeRow *line)
{
  const HsMergedStep *step = line->node;
  const bool is_root =
      line->depth == 0 &&
      hs_analysis_strength (listing->analysis, step->example) != HS_STRENGTH_UNREACHABLE;
  g_autofree char *n_objects = hs_format_count (step->n_objects);
  g_autofree char *n_instances = hs_format_count (step->n_instances);
  g_autofree char *size = hs_format_size (step->shallow);
  g_autofree char *what = step->n_objects > 1 ? g_strdup_printf ("%s × %s", step->what, n_objects)
                                              : g_strdup (step->what);
  HsListingRow *row = hs_listing_rows_add (
      rows, is_root ? g_strdup_printf (_ ("Root: %s"), step->via) : g_strdup (step->via),
      hs_merged_step_annotate (step, what),
      g_strdup_printf (ngettext ("%s instance", "%s instances", step->n_instances), n_instances),
      hs_selection_of_object (listing->heap, step->example));

  row->depth = line->depth;
  row->detail =
      g_strdup_printf (ngettext ("On the path to %s instance, of %s",
                                 "On the paths to %s instances, of %s in all", step->n_instances),
                       n_instances, size);
}

static bool
fill_merged (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
             HsProgress *progress, GError **error)
{
  const Merged *merged = listing->data;

  for (uint64_t i = first; i < first + count; i++)
    add_line (listing, rows, &g_array_index (merged->lines, HsTreeRow, i));
  return true;
}

const HsListingKind hs_listing_merged_paths = {
  .prepare = prepare_merged,
  .fill = fill_merged,
  .free_data = merged_free,
  .needs_analysis = true,
  .empty_text = N_ ("The class has no instances"),
};
