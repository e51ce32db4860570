/* Runs the searches for each kind of waste. Each gives the objects that it counts a role, which the
 * later ones respect, so that no byte counts twice. */

#include "analysis/hs-analysis-private.h"
#include "analysis/hs-key-sort.h"
#include "analysis/waste/hs-waste-private.h"
#include "base/hs-parallel.h"
#include "base/hs-ref-count.h"
#include "heap/hs-object.h"

#include <glib/gi18n.h>

/* clang-format off */
static const struct
{
  const char *id;
  const char *label;
} kinds[HS_N_WASTE_KINDS] = {
  [HS_WASTE_PADDING] = { "padding", N_("Gaps and padding") },
  [HS_WASTE_DUPLICATE_STRING] = { "duplicate-string", N_("Duplicate strings") },
  [HS_WASTE_DUPLICATE_ARRAY] = { "duplicate-array", N_("Duplicate arrays") },
  [HS_WASTE_EMPTY_COLLECTION] = { "empty-collection", N_("Empty collections") },
  [HS_WASTE_SPARE_CAPACITY] = { "spare-capacity", N_("Spare capacity") },
  [HS_WASTE_BOXED] = { "boxed", N_("Boxed numbers") },
  [HS_WASTE_LARGE_ARRAY] = { "large-array", N_("Space lost to large arrays") },
};
/* clang-format on */

static bool
is_counted (HsWasteRole role)
{
  return role == HS_ROLE_COUNTED || role == HS_ROLE_EMPTY_COLLECTION || role == HS_ROLE_BOX;
}

static bool
find_padding (HsWasteSearch *search, GError **error)
{
  const HsHeap *heap = search->heap;
  hs_autobig uint64_t *counted = hs_big_new (uint64_t, hs_heap_n_types (heap), error);

  if (counted == NULL)
    return false;
  hs_progress_begin (search->progress, _ ("Adding up padding"), heap->n_objects);
  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      if (is_counted (search->roles[object]))
        counted[hs_heap_type_id (heap, object)] += hs_object_padding (heap, object);
      if (!hs_progress_step (search->progress, object, error))
        return false;
    }

  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      const HsTally tally = hs_heap_tally (heap, type, HS_ALL_SPACES);
      const HsWasteItem item = { .kind = HS_WASTE_PADDING,
                                 .type = type,
                                 .example = HS_NO_OBJECT,
                                 .count = (uint32_t) tally.count,
                                 .bytes = tally.padding,
                                 .counted = tally.padding - MIN (counted[type], tally.padding) };

      if (item.bytes > 0 && !hs_waste_append_item (search->waste, &item, error))
        return false;
    }
  return true;
}

/* The tails lie outside the objects, so their arrays may count in another kind too. */
static bool
find_tails (HsWasteSearch *search, GError **error)
{
  const HsHeap *heap = search->heap;
  const HsTail *tails = heap->tails.items;
  hs_autobig HsKeyed *order = hs_big_new (HsKeyed, heap->tails.length, error);
  uint32_t count = 0;

  if (order == NULL)
    return false;
  for (uint32_t i = 0; i < heap->tails.length; i++)
    if (hs_waste_can_blame (search, tails[i].array))
      order[count++] = (HsKeyed){ hs_heap_type_id (heap, tails[i].array), i };
  if (!hs_key_sort (&order, count, search->progress, error))
    return false;
  for (uint32_t first = 0, end = 0; first < count; first = end)
    {
      uint64_t bytes = 0;

      for (; end < count && order[end].key == order[first].key; end++)
        {
          bytes += tails[order[end].item].bytes;
          if (!hs_vector_append_u32 (&search->waste->members, tails[order[end].item].array, error))
            return false;
        }
      if (!hs_waste_add_item (search->waste, HS_WASTE_LARGE_ARRAY, end - first, bytes, error))
        return false;
    }
  return true;
}

/* Items of one size stay in the order in which they were found. */
static bool
sort_items (HsWaste *waste, HsProgress *progress, GError **error)
{
  const HsWasteItem *items = waste->items.items;
  const uint64_t count = waste->items.length;
  hs_autobig HsKeyed *order = hs_big_new (HsKeyed, count, error);
  hs_autobig HsWasteItem *sorted = order != NULL ? hs_big_new (HsWasteItem, count, error) : NULL;

  if (sorted == NULL)
    return false;
  for (uint32_t i = 0; i < count; i++)
    order[i] = (HsKeyed){ ~items[i].bytes, i };
  if (!hs_key_sort (&order, count, progress, error))
    return false;
  for (uint64_t i = 0; i < count; i++)
    sorted[i] = items[order[i].item];
  hs_vector_clear (&waste->items);
  waste->items = (HsVector){ g_steal_pointer (&sorted), count, count };
  return true;
}

static GHashTable *
list_roots (const HsAnalysis *analysis)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  GHashTable *roots = g_hash_table_new (NULL, NULL);

  /* Backwards, so that of several roots the first of the best rank stands. */
  for (HsRank rank = HS_N_RANKS; rank-- > 0;)
    for (uint64_t i = heap->roots.length; i-- > 0;)
      {
        const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

        if (root->rank == rank && root->strength == hs_analysis_strength (analysis, root->object))
          g_hash_table_insert (roots, GUINT_TO_POINTER (root->object), (HsRoot *) root);
      }
  return roots;
}

/* The paths, which only name the holders, take one core for a second. The search goes on beside. */
static bool
search_or_find_paths (const HsSlice *slice, void *data, GError **error)
{
  HsWasteSearch *search = data;
  HsWaste *waste = search->waste;

  if (slice->number == 1)
    return hs_waste_find_in_collections (search, error) &&
           hs_waste_find_duplicates (search, error) && find_padding (search, error) &&
           find_tails (search, error);
  waste->path_parents = hs_analysis_path_parents (waste->analysis, search->progress, error);
  return waste->path_parents != NULL;
}

HsWaste *
hs_waste_new (HsAnalysis *analysis, HsProgress *progress, GError **error)
{
  const HsHeap *heap = hs_analysis_heap (analysis);
  g_autoptr (HsWaste) waste = g_atomic_rc_box_new0 (HsWaste);
  hs_autobig uint8_t *roles = hs_big_new (uint8_t, heap->n_objects, error);
  HsWasteSearch search = { waste, heap, hs_analysis_strengths (analysis), roles, progress };

  waste->analysis = hs_analysis_ref (analysis);
  waste->roots = list_roots (analysis);
  if (roles == NULL || hs_analysis_graph (analysis, progress, error) == NULL ||
      !hs_parallel_for (2, 1, search_or_find_paths, &search, NULL, error) ||
      !sort_items (waste, progress, error) || !hs_heap_check_file (heap, error))
    return NULL;
  return g_steal_pointer (&waste);
}

static void
clear_waste (void *data)
{
  HsWaste *waste = data;

  hs_vector_clear (&waste->items);
  hs_vector_clear (&waste->members);
  g_hash_table_unref (waste->roots);
  hs_analysis_unref (waste->analysis);
}

HS_DEFINE_REF_COUNTED (HsWaste, waste, hs_waste, clear_waste)

uint32_t
hs_waste_n_items (const HsWaste *waste)
{
  return (uint32_t) waste->items.length;
}

const HsWasteItem *
hs_waste_item (const HsWaste *waste, uint32_t index)
{
  return &hs_vector_at (&waste->items, HsWasteItem, index);
}

HsWasteTotal
hs_waste_kind_total (const HsWaste *waste, HsWasteKind kind)
{
  return waste->totals[kind];
}

uint64_t
hs_waste_total (const HsWaste *waste)
{
  uint64_t bytes = 0;

  for (HsWasteKind kind = 0; kind < HS_N_WASTE_KINDS; kind++)
    bytes += waste->totals[kind].bytes;
  return bytes;
}

uint64_t
hs_waste_whole (const HsHeap *heap)
{
  return heap->total.shallow + hs_heap_tail_bytes (heap);
}

const char *
hs_waste_kind_id (HsWasteKind kind)
{
  return kinds[kind].id;
}

const char *
hs_waste_kind_label (HsWasteKind kind)
{
  return gettext (kinds[kind].label);
}
