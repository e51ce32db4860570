#include "cli/hs-object-table.h"

#include "analysis/hs-analysis.h"
#include "analysis/paths/hs-path.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* Names take a pass over the holder and memory for each, so they are made for this many at once. */
#define NAMED_AT_ONCE (1U << 20)

/* clang-format off */
static const HsColumn columns[] = {
  { "address", N_("Address"), 0 },
  { NULL, N_("Via"), HS_COLUMN_OPTIONAL },
  { "class", N_("Class"), 0 },
  { "shallow", N_("Shallow"), HS_COLUMN_FIGURE },
  { "retained", N_("Retained"), HS_COLUMN_FIGURE },
  { "preview", N_("Value"), 0 },
  { NULL, N_("Share"), HS_COLUMN_FIGURE },
  { "via", NULL, HS_COLUMN_OPTIONAL },
  { "native", N_("Native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE },
  { "retained_native", N_("Retained native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE },
  { 0 },
};

static const HsColumn group_columns[] = {
  { "address", NULL, 0 },
  { "class", N_("Class"), 0 },
  { NULL, N_("Objects"), HS_COLUMN_FIGURE },
  { "shallow", N_("Shallow"), HS_COLUMN_FIGURE },
  { "retained", N_("Retained"), HS_COLUMN_FIGURE },
  { "preview", NULL, 0 },
  { NULL, N_("Share"), HS_COLUMN_FIGURE },
  { "count", NULL, 0 },
  { "native", N_("Native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE },
  { "retained_native", N_("Retained native"), HS_COLUMN_FIGURE | HS_COLUMN_NATIVE },
  { 0 },
};
/* clang-format on */

static void
print_row (const HsCli *cli, HsTable *table, HsObject node, const char *via)
{
  const HsHeap *heap = cli->heap;
  const bool is_object = hs_node_is_object (node);
  const uint64_t retained = hs_analysis_retained (cli->analysis, node);
  g_autofree char *preview = is_object ? hs_describe_preview (heap, node) : g_strdup ("");
  const HsDatum cells[] = {
    hs_datum_object (heap, node),
    hs_datum_text (via),
    hs_datum_text (hs_cli_class_of (cli, node)),
    hs_datum_size (is_object ? hs_heap_shallow (heap, node) : 0),
    hs_datum_size (retained),
    hs_datum_text (preview),
    hs_datum_share (retained, heap->total.shallow),
    hs_datum_text (via),
    hs_datum_size (is_object ? hs_heap_native (heap, node) : 0),
    hs_datum_size (hs_analysis_retained_native (cli->analysis, node)),
  };

  hs_table_add (table, cells);
}

static bool
sort_as_asked (HsCli *cli, HsObjectList *list, GError **error)
{
  HsSortOrder order;

  return hs_request_order (cli->request, HS_SORT_RETAINED, &order, error) &&
         hs_object_list_sort (list, cli->heap, cli->analysis, order, cli->progress, error);
}

bool
hs_object_table_print (HsCli *cli, HsObjectList *list, const HsObject *holder, GError **error)
{
  const uint32_t n_shown = (uint32_t) MIN (list->length, cli->request->limit);

  if (!sort_as_asked (cli, list, error))
    return false;

  HsTable *table = hs_cli_table (cli, columns, holder != NULL ? 0 : HS_COLUMN_OPTIONAL);
  for (uint32_t first = 0; first < n_shown && hs_table_wants_row (table); first += NAMED_AT_ONCE)
    {
      const HsObject *objects = list->objects + first;
      const uint32_t count = MIN (n_shown - first, NAMED_AT_ONCE);
      g_auto (GStrv) names = NULL;

      if (holder != NULL && (names = hs_name_references (cli->analysis, *holder, objects, count,
                                                         cli->progress, error)) == NULL)
        return false;
      for (uint32_t i = 0; i < count && hs_table_wants_row (table); i++)
        print_row (cli, table, objects[i], names != NULL ? names[i] : "");
    }
  hs_table_end (table, list->length);
  return true;
}

bool
hs_object_table_print_referrers (HsCli *cli, HsObjectList *list, HsObject target, GError **error)
{
  if (!sort_as_asked (cli, list, error))
    return false;

  HsTable *table = hs_cli_table (cli, columns, 0);
  for (uint32_t i = 0; i < list->length && hs_table_wants_row (table); i++)
    {
      g_autofree char *name =
          hs_name_reference (cli->heap, list->objects[i], target, cli->progress, error);

      if (name == NULL)
        return false;
      print_row (cli, table, list->objects[i], name);
    }
  hs_table_end (table, list->length);
  return true;
}

bool
hs_object_table_print_groups (HsCli *cli, const HsObjectList *list, GError **error)
{
  g_autoptr (GArray) groups = hs_object_list_group (list, cli->analysis, cli->progress, error);

  if (groups == NULL)
    return false;

  HsTable *table = hs_cli_table (cli, group_columns, 0);
  for (guint i = 0; i < groups->len; i++)
    {
      const HsObjectGroup *group = &g_array_index (groups, HsObjectGroup, i);
      const HsDatum cells[] = {
        HS_NULL_DATUM,
        hs_datum_text (hs_cli_class_of (cli, group->members->objects[0])),
        hs_datum_count (group->totals.count),
        hs_datum_size (group->totals.shallow),
        hs_datum_size (group->totals.retained),
        hs_datum_text (""),
        hs_datum_share (group->totals.retained, cli->heap->total.shallow),
        hs_datum_count (group->totals.count),
        hs_datum_size (group->totals.native),
        hs_datum_size (group->totals.retained_native),
      };

      hs_table_add (table, cells);
    }
  hs_table_end (table, 0);
  return true;
}
