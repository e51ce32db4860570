/* What a list, set or map holds. Reading has to walk past the earlier entries, so a late page of a
 * large collection takes time, but no memory. */

#include "base/hs-error.h"
#include "base/hs-units.h"
#include "heap/hs-describe.h"
#include "views/hs-object-rows.h"

#include <inttypes.h>

#define MAX_LINKS_OF_STRUCT 6U

/* A map has the extras. */
static const HsColumn columns[] = {
  { .key = "index", .title = N_ ("Index"), .style = HS_COLUMN_FIGURE },
  { .key = "key", .needs = HS_HAS_EXTRAS },
  { .key = "key_preview", .title = N_ ("Key"), .needs = HS_HAS_EXTRAS },
  { .key = "value" },
  { .key = "address", .title = N_ ("Address"), .only = HS_FOR_TEXT },
  { .key = "preview", .title = N_ ("Value") },
  { 0 },
};

typedef struct
{
  const HsView *view;
  const HsRowReader *reader;
  uint64_t first; /* These three count from the collection's start. */
  uint64_t end;
  uint64_t position;
  uint32_t n_links;
} Walk;

static HsRow *
begin_row (const Walk *walk)
{
  return hs_view_begin_row (walk->view, walk->position - walk->view->params->skip, walk->reader);
}

static bool
offer_link (const HsReference *reference, void *data)
{
  Walk *walk = data;
  HsRow *row = begin_row (walk);

  hs_row_describe_object (row, walk->view, reference->target, false);
  row->holder = hs_describe_reference (walk->view->heap, reference);
  row->depth = 1;
  return hs_view_offer (walk->reader, row) && ++walk->n_links < MAX_LINKS_OF_STRUCT;
}

/* A struct is no object to go to, so in a list of links the objects in it follow it. */
static void
offer_links_of_struct (Walk *walk, HsValue value)
{
  walk->n_links = 0;
  if (value.kind == HS_VALUE_STRUCT && walk->reader->medium == HS_FOR_LIST)
    hs_value_each_reference (walk->view->heap, value, offer_link, walk);
}

static bool
offer_entry (HsValue key, HsValue value, void *data)
{
  Walk *walk = data;
  const HsHeap *heap = walk->view->heap;

  if (walk->position < walk->first)
    return hs_progress_step (walk->reader->progress, walk->position++, NULL);

  HsRow *row = begin_row (walk);
  hs_row_describe_value (row, walk->view, value);
  hs_row_set (row, "index", hs_cell_count (walk->position));
  hs_row_set (row, "key", hs_cell_value (heap, key));
  if (key.kind == HS_VALUE_NONE && (row->medium & HS_FOR_WINDOW))
    row->holder = g_strdup_printf ("[%" PRIu64 "]", walk->position);
  else
    row->holder = hs_describe_value (heap, key);
  hs_row_set (row, "key_preview", hs_cell_text (row->holder));
  row->map_key = key.kind == HS_VALUE_OBJECT ? key.object : HS_NO_OBJECT;
  if (!hs_view_offer (walk->reader, row))
    return false;
  offer_links_of_struct (walk, key);
  offer_links_of_struct (walk, value);
  return ++walk->position < walk->end;
}

static bool
read_entries (const HsView *view, uint64_t first, uint64_t count, const HsRowReader *reader)
{
  const uint64_t start = view->params->skip + first;
  Walk walk = { .view = view, .reader = reader, .first = start, .end = start + count };

  /* The size that a collection records lags behind if the dump was taken while it grew. */
  if (first + count == view->length && (reader->medium & HS_FOR_WINDOW) == 0)
    walk.end = UINT64_MAX;
  hs_object_each_entry (view->heap, view->params->target.object, offer_entry, &walk);
  return true;
}

static HsView *
open_entries (HsViewParams *params, HsProgress *progress, GError **error)
{
  static const HsViewFuncs funcs = { .size = sizeof (HsView), .read = read_entries };
  const HsHeap *heap = params->target.dump->heap;
  const HsObject object = params->target.object;
  HsCollection collection;

  if (!hs_object_collection (heap, object, &collection))
    {
      g_autofree char *address = hs_format_address (hs_object_address (heap, object));

      g_set_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED,
                   _ ("%s: The %s at %s is no collection that can be decoded; "
                      "“object” shows what it holds"),
                   heap->display_name, hs_heap_type_of (heap, object)->name, address);
      return NULL;
    }

  HsView *view = hs_view_new (&funcs, params, columns);
  view->length = collection.size - MIN (params->skip, collection.size);
  view->traits |= collection.kind == HS_COLLECTION_MAP ? HS_HAS_EXTRAS : 0;
  view->counts_from_zero = true;
  view->if_empty = collection.size == 0 ? _ ("The collection is empty.")
                                        : _ ("The collection has no further entries.");
  return view;
}

const HsViewKind hs_entries_view = { .open = open_entries };
