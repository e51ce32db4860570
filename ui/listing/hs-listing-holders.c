/* Who holds an object, or the instances of a class. */

#include "analysis/objects/hs-object-list.h"
#include "analysis/paths/hs-path.h"
#include "base/hs-units.h"
#include "ui/listing/hs-listing.h"

#include <glib/gi18n.h>

static bool
prepare_path (HsListing *listing, HsProgress *progress, GError **error)
{
  const HsPathStyle style =
      listing->kind == &hs_listing_folded_path ? HS_PATH_FOLDED : HS_PATH_EVERY_STEP;
  GArray *steps = hs_path_to (listing->analysis, listing->selection.object, style, progress, error);

  if (steps == NULL)
    return false;
  listing->data = steps;
  listing->n_rows = steps->len;
  return true;
}

static char *
describe_step (const HsPathStep *step)
{
  g_autofree char *count = hs_format_count (step->n_folded);

  if (step->n_folded == 0)
    return g_strdup (step->via);
  /* Translators: as in "[2] · through 1 object". */
  return g_strdup_printf (
      ngettext ("%s · through %s object", "%s · through %s objects", step->n_folded), step->via,
      count);
}

static bool
fill_path (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
           HsProgress *progress, GError **error)
{
  for (uint64_t i = first; i < first + count; i++)
    {
      const HsPathStep *step = &g_array_index ((GArray *) listing->data, HsPathStep, i);
      const bool is_root = i == 0 && hs_analysis_strength (listing->analysis, step->object) !=
                                         HS_STRENGTH_UNREACHABLE;

      hs_listing_add_object (listing, rows,
                             is_root ? g_strdup_printf (_ ("Root: %s"), step->via)
                                     : describe_step (step),
                             step->object);
    }
  return true;
}

const HsListingKind hs_listing_folded_path = {
  .prepare = prepare_path,
  .fill = fill_path,
  .free_data = (GDestroyNotify) g_array_unref,
  .needs_analysis = true,
  .empty_text = N_ ("No path leads here"),
};

const HsListingKind hs_listing_whole_path = {
  .prepare = prepare_path,
  .fill = fill_path,
  .free_data = (GDestroyNotify) g_array_unref,
  .needs_analysis = true,
  .empty_text = N_ ("No path leads here"),
};

/* Takes over @list, which is NULL after a failure. */
static bool
keep_largest_first (HsListing *listing, HsObjectList *list, HsProgress *progress, GError **error)
{
  if (list == NULL)
    return false;
  listing->data = list;
  listing->n_rows = list->length;
  return hs_object_list_sort (list, listing->heap, listing->analysis, HS_LARGEST_RETAINED_FIRST,
                              progress, error);
}

static bool
prepare_referrers (HsListing *listing, HsProgress *progress, GError **error)
{
  return keep_largest_first (
      listing, hs_list_referrers (listing->analysis, listing->selection.object, progress, error),
      progress, error);
}

static bool
fill_referrers (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
                HsProgress *progress, GError **error)
{
  const HsObjectList *list = listing->data;

  for (uint64_t i = first; i < first + count; i++)
    {
      char *name = hs_name_reference (listing->heap, list->objects[i], listing->selection.object,
                                      progress, error);

      if (name == NULL)
        return false;
      hs_listing_add_object (listing, rows, name, list->objects[i]);
    }
  return true;
}

const HsListingKind hs_listing_referrers = {
  .prepare = prepare_referrers,
  .fill = fill_referrers,
  .free_data = (GDestroyNotify) hs_object_list_unref,
  .needs_analysis = true,
  .empty_text = N_ ("No object refers to this one"),
};

static bool
prepare_instances (HsListing *listing, HsProgress *progress, GError **error)
{
  return keep_largest_first (
      listing,
      hs_list_instances (listing->heap, listing->selection.type, HS_ALL_SPACES, progress, error),
      progress, error);
}

static bool
fill_instances (const HsListing *listing, uint64_t first, uint32_t count, GArray *rows,
                HsProgress *progress, GError **error)
{
  const HsObjectList *list = listing->data;

  for (uint64_t i = first; i < first + count; i++)
    hs_listing_add_object (listing, rows, g_strdup (""), list->objects[i]);
  return true;
}

const HsListingKind hs_listing_instances = {
  .prepare = prepare_instances,
  .fill = fill_instances,
  .free_data = (GDestroyNotify) hs_object_list_unref,
  .empty_text = N_ ("The class has no instances"),
};
