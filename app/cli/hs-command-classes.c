#include "analysis/hs-class-tree.h"
#include "cli/hs-command.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "class", NULL, 0 },
  { NULL, N_("Class"), 0 },
  { "count", N_("Instances"), HS_COLUMN_FIGURE },
  { "shallow", N_("Shallow"), HS_COLUMN_FIGURE },
  { "padding", N_("Padding"), HS_COLUMN_FIGURE | HS_COLUMN_RETAINED },
  { "retained", N_("Retained"), HS_COLUMN_FIGURE | HS_COLUMN_RETAINED },
  { "native", N_("Native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE },
  { "retained_native", N_("Retained native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE | HS_COLUMN_RETAINED },
  { "kind", NULL, HS_COLUMN_OPTIONAL },
  { "depth", NULL, HS_COLUMN_OPTIONAL },
  { 0 },
};
/* clang-format on */

typedef struct
{
  const HsClassNode *node;
  uint32_t depth;
  bool shown;
} Row;

static void
push_children (GArray *stack, const HsClassNode *node, uint32_t depth)
{
  for (guint i = node->children != NULL ? node->children->len : 0; i > 0; i--)
    g_array_append_vals (stack, &(Row){ node->children->pdata[i - 1], depth, true }, 1);
}

static GArray *
list_in_preorder (const HsClassTree *tree)
{
  GArray *rows = g_array_new (FALSE, FALSE, sizeof (Row));
  g_autoptr (GArray) stack = g_array_new (FALSE, FALSE, sizeof (Row));

  push_children (stack, hs_class_tree_root (tree), 0);
  while (stack->len > 0)
    {
      const Row row = g_array_index (stack, Row, stack->len - 1);

      g_array_set_size (stack, stack->len - 1);
      g_array_append_val (rows, row);
      push_children (stack, row.node, row.depth + 1);
    }
  return rows;
}

static uint64_t
weight_of (const Row *row, HsSortKey key)
{
  const HsTotals *totals = &row->node->totals;
  const uint64_t weights[] = {
    [HS_SORT_NAME] = 0,
    [HS_SORT_COUNT] = totals->count,
    [HS_SORT_SHALLOW] = totals->shallow,
    [HS_SORT_PADDING] = totals->padding,
    [HS_SORT_RETAINED] = totals->retained,
    [HS_SORT_NATIVE] = MAX (totals->native, totals->retained_native),
  };

  return weights[key];
}

static int
compare_weights (const void *left, const void *right, void *key)
{
  const uint64_t a = weight_of (*(Row *const *) left, *(HsSortKey *) key);
  const uint64_t b = weight_of (*(Row *const *) right, *(HsSortKey *) key);

  return (a < b) - (a > b);
}

/* The first rows of a tree would all be of one branch, so a limit keeps the largest of any level.
 * A group is at least as large as its members and the sort is stable, so none loses its parent. */
static void
hide_small_rows (GArray *rows, HsSortKey key, uint64_t limit)
{
  g_autoptr (GPtrArray) by_weight = g_ptr_array_sized_new (rows->len);

  for (guint i = 0; i < rows->len; i++)
    g_ptr_array_add (by_weight, &g_array_index (rows, Row, i));
  g_ptr_array_sort_with_data (by_weight, compare_weights, &key);
  for (uint64_t i = limit; i < by_weight->len; i++)
    ((Row *) by_weight->pdata[i])->shown = false;
}

static void
print_row (HsTable *table, const HsHeap *heap, const Row *row)
{
  static const char *const kinds[] = {
    [HS_CLASS_NODE_ALL] = "all",       [HS_CLASS_NODE_PACKAGE] = "package",
    [HS_CLASS_NODE_LOADER] = "loader", [HS_CLASS_NODE_FAMILY] = "family",
    [HS_CLASS_NODE_CLASS] = "class",
  };
  const HsClassNode *node = row->node;
  g_autofree char *indented = g_strdup_printf ("%*s%s", (int) (2 * row->depth), "", node->label);
  const HsDatum cells[] = {
    hs_datum_text (node->type != HS_NO_TYPE ? hs_heap_type (heap, node->type)->name : node->label),
    hs_datum_text (indented),
    hs_datum_count (node->totals.count),
    hs_datum_size (node->totals.shallow),
    hs_datum_size (node->totals.padding),
    hs_datum_size (node->totals.retained),
    hs_datum_size (node->totals.native),
    hs_datum_size (node->totals.retained_native),
    hs_datum_text (kinds[node->kind]),
    hs_datum_count (row->depth),
  };

  hs_table_add (table, cells);
}

static bool
read_query (const HsCli *cli, HsSortKey usual_key, HsClassQuery *query, GError **error)
{
  static const char *const groupings[] = {
    [HS_GROUP_BY_PACKAGE] = "package",
    [HS_GROUP_BY_INHERITANCE] = "inheritance",
    [HS_GROUP_BY_LOADER] = "loader",
    [HS_GROUP_FLAT] = "class",
    NULL,
  };
  uint32_t grouping = HS_GROUP_FLAT;

  if (!hs_request_choose (cli->request, HS_OPTION_GROUP, groupings, &grouping, error) ||
      !hs_request_order (cli->request, usual_key, &query->order, error) ||
      !hs_cli_find_space (cli, &query->space, error))
    return false;
  query->grouping = grouping;
  query->filter = cli->request->texts[HS_OPTION_FILTER];
  query->with_empty = query->space == HS_ALL_SPACES;
  if (query->filter != NULL && !g_utf8_validate (query->filter, -1, NULL))
    return hs_usage_error (error, _("The text to look for is not UTF-8"));
  return true;
}

static bool
print_classes (HsCli *cli, const HsClassQuery *query, GError **error)
{
  const bool is_flat = query->grouping == HS_GROUP_FLAT;
  g_autoptr (HsClassTree) tree =
      hs_class_tree_new (cli->heap, cli->analysis, query, cli->progress, error);

  if (tree == NULL)
    return false;

  g_autoptr (GArray) rows = list_in_preorder (tree);
  HsTable *table = hs_cli_table (cli, columns, is_flat ? HS_COLUMN_OPTIONAL : 0);
  if (!is_flat && !query->order.ascending)
    hide_small_rows (rows, query->order.key, cli->request->limit);
  for (guint i = 0; i < rows->len && hs_table_wants_row (table); i++)
    if (g_array_index (rows, Row, i).shown)
      print_row (table, cli->heap, &g_array_index (rows, Row, i));
  hs_table_end (table, rows->len);
  return true;
}

static bool
run_histogram (HsCli *cli, GError **error)
{
  HsClassQuery query = { 0 };

  if (!read_query (cli, HS_SORT_SHALLOW, &query, error))
    return false;
  if (query.order.key == HS_SORT_RETAINED || query.order.key == HS_SORT_PADDING)
    return hs_usage_error (error, _("“histogram” has no such column to sort by; “classes” has"));
  return print_classes (cli, &query, error);
}

static bool
run_classes (HsCli *cli, GError **error)
{
  HsClassQuery query = { 0 };

  return read_query (cli, HS_SORT_RETAINED, &query, error) && hs_cli_analyse (cli, error) &&
         print_classes (cli, &query, error);
}

#define CLASS_OPTIONS                                                              \
  (HS_OPTION (FILTER) | HS_OPTION (SPACE) | HS_OPTION (GROUP) | HS_OPTION (SORT) | \
   HS_OPTION (REVERSE))

/* clang-format off */
const HsCommand hs_histogram_command = {
  "histogram", "FILE", 1, 1, 1, CLASS_OPTIONS,
  N_("Classes by their own size, quickly"),
  N_("Lists each class with the number and the shallow size of its instances, largest first. It "
     "follows no references, which makes it the quickest look at a dump. The rows can be grouped "
     "by package, inheritance or loader."),
  run_histogram,
};

const HsCommand hs_classes_command = {
  "classes", "FILE", 1, 1, 1, CLASS_OPTIONS,
  N_("Classes by the memory they keep alive"),
  N_("Lists each class, largest retained size first. Shallow is the room that its instances take "
     "themselves, padding is the unused part of that, and retained adds all that only they keep "
     "alive. The rows can be grouped by package, inheritance or loader."),
  run_classes,
};
/* clang-format on */
