#pragma once

#include "base/hs-progress.h"
#include "heap/hs-runtime.h"

/* How a reader fills a heap: it sets @ops, @runtime_data, @runtime and the plain members itself,
 * adds types, fills the columns and adds roots. Whoever made the heap then finishes it. */

HsHeap *hs_heap_new (HsMappedFile *file, const char *display_name);

/* Return text that lives as long as the heap. A name is made fit to show first. */
const char *hs_heap_keep (HsHeap *heap, const char *text);
const char *hs_heap_keep_name (HsHeap *heap, const char *name);
const char *hs_heap_keep_printf (HsHeap *heap, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* The type has no superclass, no class object and loader 0. Returns HS_NO_TYPE past the limit. */
HsTypeId hs_heap_add_type (HsHeap *heap, const char *name, GError **error);

/* The result is valid until the next type is added. */
HsType *hs_heap_edit_type (HsHeap *heap, HsTypeId type);

/* Also derives the package and the simple name. */
void hs_heap_rename_type (HsHeap *heap, HsTypeId type, const char *name);

HsLoaderId hs_heap_add_loader (HsHeap *heap, const char *name, HsObject object);

/* Spaces, at most 32, are added before the columns are made. */
HsSpaceId hs_heap_add_space (HsHeap *heap, const char *id, const char *label);

/* Makes the columns, zeroed. A reader that grows its own big arrays may hand those over instead. */
bool hs_heap_make_columns (HsHeap *heap, uint64_t n_objects, GError **error);

/* @space is ignored if the heap has none. */
static inline void
hs_heap_set_object (HsHeap *heap, HsObject object, HsTypeId type, HsSpaceId space)
{
  heap->object_types[object] = type;
  if (heap->object_spaces != NULL)
    heap->object_spaces[object] = space;
}

/* A column as plain memory, for moving objects about or for a checksum. */
typedef struct
{
  void *cells;
  size_t cell_size;
} HsRawColumn;

#define HS_MAX_RAW_COLUMNS 3U

/* Returns how many it has put in @columns. That of the types is the first. */
uint32_t hs_heap_raw_columns (const HsHeap *heap, HsRawColumn columns[HS_MAX_RAW_COLUMNS]);

/* These fail, with the message for it, if a dump with so many is past the limit. */
bool hs_heap_check_object_count (uint64_t n_objects, GError **error);
bool hs_heap_check_type_count (uint64_t n_types, GError **error);
bool hs_heap_check_dump_count (uint64_t n_dumps, GError **error);

/* @label must live as long as the heap. A root without an object is ignored. */
bool hs_heap_add_root (HsHeap *heap, HsObject object, HsStrength strength, const char *label,
                       GError **error);

/* Likewise for a root of any rank; the other function's are lasting. */
bool hs_heap_add_ranked_root (HsHeap *heap, HsRoot root, GError **error);

/* In any order; sizes for one object add up. */
bool hs_heap_add_native (HsHeap *heap, HsObject object, uint64_t bytes, GError **error);

void hs_heap_add_fact (HsHeap *heap, const char *id, const char *label, const char *value);

/* A warning alone leaves the dump complete; damage does not. */
void hs_heap_warn (HsHeap *heap, const char *format, ...) G_GNUC_PRINTF (2, 3);
void hs_heap_report_damage (HsHeap *heap, const char *format, ...) G_GNUC_PRINTF (2, 3);

/* For a reader that tallies the objects as it goes, once it has all types and spaces. It makes a
 * big array with zeroed tallies for each worker, and at the end sums them into the heap's. */
HsTally *hs_heap_new_worker_tallies (const HsHeap *heap, GError **error);
HsTally *hs_heap_tallies_of_worker (const HsHeap *heap, HsTally *all, uint32_t worker);
bool hs_heap_sum_tallies (HsHeap *heap, const HsTally *all, GError **error);

static inline uint64_t
hs_heap_tally_index (const HsHeap *heap, HsTypeId type, HsSpaceId space)
{
  return (uint64_t) type * MAX (heap->spaces->len, 1) + space;
}

/* Ends cycles among superclasses, and tallies the objects unless the reader has. */
bool hs_heap_finish (HsHeap *heap, HsProgress *progress, GError **error);
