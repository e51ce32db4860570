#include "base/hs-error.h"
#include "cli/hs-command.h"
#include "heap/hs-describe.h"

#include <glib/gi18n.h>

/* clang-format off */
static const HsColumn columns[] = {
  { "index", N_("Index"), HS_COLUMN_FIGURE },
  { "key", NULL, HS_COLUMN_OPTIONAL },
  { "key_preview", N_("Key"), HS_COLUMN_OPTIONAL },
  { "value", NULL, 0 },
  { NULL, N_("Address"), 0 },
  { "preview", N_("Value"), 0 },
  { 0 },
};
/* clang-format on */

typedef struct
{
  const HsHeap *heap;
  HsTable *table;
  uint64_t first;
  uint64_t n_seen;
} Listing;

static bool
print_entry (HsValue key, HsValue value, void *data)
{
  Listing *listing = data;

  if (listing->n_seen++ < listing->first)
    return true;

  g_autofree char *key_storage = NULL;
  g_autofree char *value_storage = NULL;
  g_autofree char *key_preview = hs_describe_value (listing->heap, key);
  g_autofree char *preview = hs_describe_value (listing->heap, value);
  const HsDatum datum = hs_datum_value (listing->heap, value, &value_storage);
  const HsDatum cells[] = {
    hs_datum_count (listing->n_seen - 1),
    hs_datum_value (listing->heap, key, &key_storage),
    hs_datum_text (key_preview),
    datum,
    value.kind == HS_VALUE_OBJECT ? datum : HS_NULL_DATUM,
    hs_datum_text (preview),
  };

  hs_table_add (listing->table, cells);
  return hs_table_wants_row (listing->table);
}

static bool
run_entries (HsCli *cli, GError **error)
{
  const uint64_t first = cli->request->numbers[HS_OPTION_SKIP];
  HsObject object = HS_NO_OBJECT;
  HsCollection collection;

  if (!hs_cli_find_object (cli, &object, error))
    return false;
  if (!hs_object_collection (cli->heap, object, &collection))
    {
      g_set_error (
          error, HS_ERROR, HS_ERROR_UNSUPPORTED,
          _ ("%s: The %s at %s is no collection that can be decoded; “object” shows what it holds"),
          cli->heap->display_name, hs_cli_class_of (cli, object), cli->operand);
      return false;
    }

  HsTable *table =
      hs_cli_table (cli, columns, collection.kind == HS_COLLECTION_MAP ? 0 : HS_COLUMN_OPTIONAL);
  hs_object_each_entry (cli->heap, object, print_entry, &(Listing){ cli->heap, table, first, 0 });
  cli->output->if_empty = collection.size == 0 ? _ ("The collection is empty.") : NULL;
  hs_table_end (table,
                hs_table_wants_row (table) ? 0 : collection.size - MIN (first, collection.size));
  return true;
}

/* clang-format off */
const HsCommand hs_entries_command = {
  "entries", "FILE ADDRESS", 2, 2, 1, HS_OPTION (SKIP),
  N_("What a list, set or map holds"),
  N_("Lists the entries of the standard collection at ADDRESS in its own order, without its nodes "
     "and tables."),
  run_entries,
};
/* clang-format on */
