#include "analysis/classes/hs-class-tree.h"
#include "base/hs-tree-rows.h"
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

static const GPtrArray *
children_of (const void *node)
{
  return ((const HsClassNode *) node)->children;
}

static uint64_t
weight_of (const void *node, const void *key)
{
  return hs_totals_figure (&((const HsClassNode *) node)->totals, *(const HsSortKey *) key);
}

static void
print_row (HsTable *table, const HsHeap *heap, const HsTreeRow *row)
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
  return true;
}

static bool
print_classes (HsCli *cli, const HsClassQuery *query, bool with_retained, GError **error)
{
  const bool is_flat = query->grouping == HS_GROUP_FLAT;
  g_autoptr (HsClassTree) tree = with_retained && hs_cli_index_use (cli) == HS_INDEX_USE
                                     ? hs_class_tree_from_index (cli->heap, query)
                                     : NULL;

  if (tree == NULL && (!with_retained || hs_cli_analyse (cli, error)))
    tree = hs_class_tree_new (cli->heap, cli->analysis, query, cli->progress, error);
  if (tree == NULL)
    return false;

  g_autoptr (GArray) rows = hs_tree_rows_new (hs_class_tree_root (tree), children_of);
  const guint n_rows = rows->len;
  const HsColumnFlags omitted = (hs_cli_omitted (cli) & ~HS_COLUMN_RETAINED) |
                                (with_retained ? 0 : HS_COLUMN_RETAINED) |
                                (is_flat ? HS_COLUMN_OPTIONAL : 0);
  HsTable *table = hs_table_begin (
      cli->output,
      &(HsTableSpec){ .columns = columns, .omitted = omitted, .limit = cli->request->limit });
  if (!is_flat && !query->order.ascending)
    hs_tree_rows_keep_heaviest (rows, cli->request->limit, weight_of, &query->order.key);
  for (guint i = 0; i < rows->len && hs_table_wants_row (table); i++)
    print_row (table, cli->heap, &g_array_index (rows, HsTreeRow, i));
  cli->output->if_empty = _ ("No class matches.");
  hs_table_end (table, n_rows);
  return true;
}

static bool
run_histogram (HsCli *cli, GError **error)
{
  HsClassQuery query = { 0 };

  if (!read_query (cli, HS_SORT_SHALLOW, &query, error))
    return false;
  if (query.order.key == HS_SORT_RETAINED || query.order.key == HS_SORT_PADDING)
    return hs_usage_error (error, _ ("“histogram” has no such column to sort by; “classes” has"));
  return print_classes (cli, &query, false, error);
}

static bool
run_classes (HsCli *cli, GError **error)
{
  HsClassQuery query = { 0 };

  return read_query (cli, HS_SORT_RETAINED, &query, error) &&
         print_classes (cli, &query, true, error);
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
