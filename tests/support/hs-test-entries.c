#include "support/hs-test-entries.h"

#include "heap/hs-object.h"

typedef struct
{
  GArray *entries;
  uint64_t first;
  uint32_t count;
  uint64_t n_seen;
  HsProgress *progress;
} Page;

static bool
offer_entry (HsValue key, HsValue value, void *data)
{
  Page *page = data;
  const HsEntry entry = { page->n_seen++, key, value };

  if (entry.index >= page->first && page->entries->len < page->count)
    g_array_append_val (page->entries, entry);
  return page->entries->len < page->count && hs_progress_step (page->progress, entry.index, NULL);
}

GArray *
hs_list_entries (const HsHeap *heap, HsObject collection, uint64_t first, uint32_t count,
                 HsProgress *progress, GError **error)
{
  g_autoptr (GArray) entries = g_array_new (FALSE, FALSE, sizeof (HsEntry));

  hs_object_each_entry (heap, collection, offer_entry,
                        &(Page){ entries, first, count, 0, progress });
  return hs_progress_check (progress, error) && hs_heap_check_file (heap, error)
             ? g_steal_pointer (&entries)
             : NULL;
}
