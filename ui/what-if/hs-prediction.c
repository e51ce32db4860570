#include "ui/what-if/hs-prediction.h"

#include "analysis/compare/hs-comparison.h"
#include "base/hs-units.h"
#include "ui/listing/hs-listing.h"

#include <glib/gi18n.h>

#define MAX_CHANGES 50U

char *
hs_prediction_verdict (const HsHeap *today, const HsHeap *other)
{
  const uint64_t before = today->total.shallow;
  const uint64_t after = other->total.shallow;
  const uint64_t change = MAX (before, after) - MIN (before, after);
  g_autofree char *from = hs_format_size (before);
  g_autofree char *to = hs_format_size (after);
  g_autofree char *by = hs_format_size (change);
  g_autofree char *share = hs_format_share (change, before);

  if (change == 0)
    return g_strdup_printf (_ ("The heap would stay at %s"), from);
  return g_strdup_printf (after < before ? _ ("The heap would shrink from %s to %s, by %s (%s)")
                                         : _ ("The heap would grow from %s to %s, by %s (%s)"),
                          from, to, by, share);
}

GArray *
hs_prediction_changes (const HsHeap *today, const HsHeap *other, HsProgress *progress,
                       GError **error)
{
  g_autoptr (HsComparison) comparison =
      hs_comparison_new (today, NULL, other, NULL, progress, error);

  if (comparison == NULL)
    return NULL;

  /* For a setting that saves, the largest change is the lowest. */
  const HsSortOrder order = { HS_SORT_SHALLOW, other->total.shallow < today->total.shallow };
  g_autoptr (GPtrArray) changes =
      hs_changes_select (hs_comparison_whole (comparison)->classes, NULL, order);
  GArray *rows = hs_listing_rows_new ();

  for (guint i = 0; i < changes->len && rows->len < MAX_CHANGES; i++)
    {
      const HsChange *change = changes->pdata[i];
      const int64_t bytes = hs_change_delta (change, HS_SORT_SHALLOW);

      if (bytes != 0 && change->type_before != HS_NO_TYPE)
        hs_listing_rows_add (rows, g_strdup (hs_heap_type (today, change->type_before)->package),
                             g_strdup (change->simple_name), hs_format_size_change (bytes),
                             hs_selection_of_type (change->type_before));
    }
  if (rows->len == 0)
    hs_listing_rows_add (rows, g_strdup (""), g_strdup (_ ("No class changes in size.")),
                         g_strdup (""), HS_NO_SELECTION);
  return rows;
}
