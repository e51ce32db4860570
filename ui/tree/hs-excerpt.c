#include "ui/tree/hs-excerpt.h"

#include "base/hs-units.h"

#include <glib/gi18n.h>

#define KEY_OF_MORE_ROW UINT64_MAX

/* An "N more" row is not worth its line for fewer. */
#define FEWEST_LEFT_OUT 3

static uint32_t
count_first (const HsBranch *branch, uint32_t n_wanted)
{
  const uint32_t n_first = MAX (n_wanted, branch->page_length);

  if (branch->page_length == 0 || (uint64_t) n_first + FEWEST_LEFT_OUT > branch->length)
    return branch->length;
  return n_first;
}

static GHashTable *
new_key_set (const GArray *keys)
{
  GHashTable *set = g_hash_table_new (g_int64_hash, g_int64_equal);

  for (guint i = 0; i < keys->len; i++)
    g_hash_table_add (set, &g_array_index (keys, uint64_t, i));
  return set;
}

static bool
shows_all (const HsExcerpt *excerpt, const GArray *keys)
{
  g_autoptr (GHashTable) missing = new_key_set (keys);

  for (guint i = 0; i < excerpt->rows->len && g_hash_table_size (missing) > 0; i++)
    g_hash_table_remove (missing, &g_array_index (excerpt->rows, HsRow, i).key);
  return g_hash_table_size (missing) == 0;
}

static bool
choose_indices (HsExcerpt *excerpt, const GArray *keys, HsProgress *progress, GError **error)
{
  g_autoptr (GHashTable) missing = new_key_set (keys);

  for (uint32_t i = 0; i < excerpt->branch->length; i++)
    {
      if (i >= excerpt->n_first && g_hash_table_size (missing) == 0)
        break;
      if (!hs_progress_step (progress, i, error))
        return false;

      const uint64_t key = hs_branch_key (excerpt->branch, i);
      if (g_hash_table_remove (missing, &key) || i < excerpt->n_first)
        g_array_append_val (excerpt->indices, i);
    }
  return true;
}

static HsRow *
add_row (HsExcerpt *excerpt, uint64_t key)
{
  const HsRow row = { .key = key, .target = HS_NO_SELECTION };

  g_array_append_val (excerpt->rows, row);
  return &g_array_index (excerpt->rows, HsRow, excerpt->rows->len - 1);
}

static bool
describe_rows (HsExcerpt *excerpt, HsProgress *progress, GError **error)
{
  const HsBranch *branch = excerpt->branch;

  for (guint i = 0; i < excerpt->indices->len; i++)
    {
      const uint32_t index = g_array_index (excerpt->indices, uint32_t, i);

      if (!hs_progress_check (progress, error))
        return false;
      branch->funcs->describe (branch, index, add_row (excerpt, hs_branch_key (branch, index)));
    }
  return branch->funcs->annotate == NULL || excerpt->rows->len == 0 ||
         branch->funcs->annotate (branch, &g_array_index (excerpt->rows, HsRow, 0),
                                  excerpt->rows->len, progress, error);
}

static void
add_up_rest (const HsExcerpt *excerpt, HsRow *sum)
{
  const GArray *shown = excerpt->indices;
  guint n_passed = 0;

  for (uint32_t i = 0; i < excerpt->branch->length; i++)
    if (n_passed < shown->len && g_array_index (shown, uint32_t, n_passed) == i)
      n_passed++;
    else
      excerpt->branch->funcs->add_figures (excerpt->branch, i, sum);
}

static bool
describe_rest (HsExcerpt *excerpt, HsProgress *progress, GError **error)
{
  const HsBranch *branch = excerpt->branch;
  const uint32_t n_rest = branch->length - excerpt->indices->len;

  if (n_rest == 0)
    return true;

  g_autofree char *count = hs_format_count (n_rest);
  HsRow *row = add_row (excerpt, KEY_OF_MORE_ROW);
  row->style = HS_ROW_MORE;
  /* Translators: The last row of a list that is cut short. %s is a number. */
  row->title = g_strdup_printf (ngettext ("%s more", "%s more", hs_plural (n_rest)), count);
  if (branch->funcs->add_figures != NULL)
    add_up_rest (excerpt, row);
  return branch->funcs->total_rest == NULL ||
         branch->funcs->total_rest (branch, excerpt->indices, row, progress, error);
}

HsExcerpt *
hs_excerpt_new (HsBranch *branch, uint32_t n_wanted, const GArray *keys, HsExcerpt *earlier,
                HsProgress *progress, GError **error)
{
  const uint32_t n_first = count_first (branch, n_wanted);

  if (earlier != NULL && earlier->n_first == n_first && shows_all (earlier, keys))
    return g_atomic_rc_box_acquire (earlier);

  HsExcerpt *excerpt = g_atomic_rc_box_new0 (HsExcerpt);
  excerpt->branch = hs_branch_ref (branch);
  excerpt->n_first = n_first;
  excerpt->indices = g_array_new (false, false, sizeof (uint32_t));
  excerpt->rows = g_array_new (false, false, sizeof (HsRow));
  g_array_set_clear_func (excerpt->rows, (GDestroyNotify) hs_row_clear);

  if (!choose_indices (excerpt, keys, progress, error) ||
      !describe_rows (excerpt, progress, error) || !describe_rest (excerpt, progress, error))
    g_clear_pointer (&excerpt, hs_excerpt_unref);
  return excerpt;
}

static void
clear_excerpt (void *data)
{
  HsExcerpt *excerpt = data;

  g_array_unref (excerpt->rows);
  g_array_unref (excerpt->indices);
  hs_branch_unref (excerpt->branch);
}

void
hs_excerpt_unref (HsExcerpt *excerpt)
{
  g_atomic_rc_box_release_full (excerpt, clear_excerpt);
}
