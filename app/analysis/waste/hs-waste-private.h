#pragma once

#include "analysis/paths/hs-holding.h"
#include "analysis/waste/hs-waste.h"
#include "base/hs-big-array.h"

struct HsWaste
{
  HsAnalysis *analysis;
  const HsObject *path_parents; /* The analysis's. */
  HsVector items;               /* HsWasteItem */
  HsVector members;             /* HsObject: those of each item, side by side. */
  HsWasteTotal totals[HS_N_WASTE_KINDS];

  /* The HsRoot that keeps an object alive, by object. */
  GHashTable *roots;
};

/* What an object has been found to be. Each is counted in one role only, which is why no byte
 * counts twice. */
typedef enum
{
  HS_ROLE_NONE,
  HS_ROLE_EMPTY_COLLECTION,
  HS_ROLE_SPARE_COLLECTION,
  HS_ROLE_BOX,
  HS_ROLE_STRING_ARRAY, /* It goes or stays with its strings. */
  HS_ROLE_COUNTED,      /* Its bytes, or its spare ones, are in some item. */
} HsWasteRole;

/* The work of finding waste, which its steps share. */
typedef struct
{
  HsWaste *waste;
  const HsHeap *heap;
  const uint8_t *strengths;
  uint8_t *roles; /* An HsWasteRole for each object. */
  HsProgress *progress;
} HsWasteSearch;

/* Garbage goes anyway, and the platform's own objects are not the program's to change. */
static inline bool
hs_waste_can_blame (const HsWasteSearch *search, HsObject object)
{
  return search->strengths[object] != HS_STRENGTH_UNREACHABLE &&
         !hs_heap_is_in_platform_space (search->heap, object);
}

/* The steps, in the order that they are taken. Each adds items. */
bool hs_waste_find_in_collections (HsWasteSearch *search, GError **error);
bool hs_waste_find_duplicates (HsWasteSearch *search, GError **error);

bool hs_waste_append_item (HsWaste *waste, const HsWasteItem *item, GError **error);

/* Adds an item for the @count objects that were last added to the members. */
bool hs_waste_add_item (HsWaste *waste, HsWasteKind kind, uint32_t count, uint64_t bytes,
                        GError **error);
