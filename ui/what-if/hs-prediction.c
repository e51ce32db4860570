#include "ui/what-if/hs-prediction.h"

#include "base/hs-units.h"
#include "ui/inspector/hs-listing.h"

#include <glib/gi18n.h>

#define MAX_CHANGES 50U

typedef struct
{
  HsTypeId type;
  int64_t bytes;
} Change;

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

static int
compare_changes (const void *left, const void *right)
{
  return HS_COMPARE (ABS (((const Change *) right)->bytes), ABS (((const Change *) left)->bytes));
}

GArray *
hs_prediction_changes (const HsHeap *today, const HsHeap *other)
{
  g_autoptr (GArray) changes = g_array_new (FALSE, FALSE, sizeof (Change));
  GArray *rows = hs_listing_rows_new ();

  for (HsTypeId type = 0; type < hs_heap_n_types (today); type++)
    {
      const Change change = { type,
                              (int64_t) (hs_heap_tally (other, type, HS_ALL_SPACES).shallow -
                                         hs_heap_tally (today, type, HS_ALL_SPACES).shallow) };

      if (change.bytes != 0)
        g_array_append_val (changes, change);
    }
  g_array_sort (changes, compare_changes);
  for (guint i = 0; i < MIN (changes->len, MAX_CHANGES); i++)
    {
      const Change *change = &g_array_index (changes, Change, i);
      const HsType *type = hs_heap_type (today, change->type);

      hs_listing_rows_add (rows, g_strdup (type->package), g_strdup (type->simple_name),
                           hs_format_size_change (change->bytes),
                           hs_selection_of_type (change->type));
    }
  return rows;
}
