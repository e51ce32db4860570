#pragma once

#include "analysis/hs-analysis.h"

/* Memory that could be saved. It never changes, keeps its analysis alive and is reference-counted.
 * docs/leaks-and-waste.md has the rules. */
typedef struct HsWaste HsWaste;

typedef enum
{
  HS_WASTE_PADDING,
  HS_WASTE_DUPLICATE_STRING,
  HS_WASTE_DUPLICATE_ARRAY,
  HS_WASTE_EMPTY_COLLECTION,
  HS_WASTE_SPARE_CAPACITY,
  HS_WASTE_BOXED,
  HS_WASTE_LARGE_ARRAY,
} HsWasteKind;

#define HS_N_WASTE_KINDS (HS_WASTE_LARGE_ARRAY + 1)

/* One duplicated value, or else all the waste of one kind in one class. */
typedef struct
{
  HsWasteKind kind;
  HsTypeId type;
  HsObject example; /* HS_NO_OBJECT for padding, which is about the class. */
  uint32_t count;   /* Of objects; for a duplicate, with the copy that would stay. */
  uint64_t bytes;

  /* Its part of the total. Less than @bytes only for padding that other items count already. */
  uint64_t counted;

  uint64_t first_member; /* Private. */
} HsWasteItem;

typedef struct
{
  uint64_t n_items;
  uint64_t bytes; /* No byte counts twice, within a kind or between kinds. */
} HsWasteTotal;

HsWaste *hs_waste_new (HsAnalysis *analysis, HsProgress *progress, GError **error);
HsWaste *hs_waste_ref (HsWaste *waste);
void hs_waste_unref (HsWaste *waste);

/* Items of all kinds, largest first. There can be millions. */
uint32_t hs_waste_n_items (const HsWaste *waste);
const HsWasteItem *hs_waste_item (const HsWaste *waste, uint32_t index);

HsWasteTotal hs_waste_kind_total (const HsWaste *waste, HsWasteKind kind);
uint64_t hs_waste_total (const HsWaste *waste);

/* What waste is a share of: the objects, and the room that is lost after large arrays. */
uint64_t hs_waste_whole (const HsHeap *heap);

/* What could not be looked for in this dump, as a translated sentence; or NULL. */
const char *hs_waste_caveat (const HsWaste *waste);

/* The rest take a millisecond or so, and the caller frees their results. Text is translated and
 * safe to show on one line. */

/* The duplicated value, or "4 of 24 bytes each"; may be "". */
char *hs_waste_preview (const HsWaste *waste, const HsWasteItem *item);

/* What to change: "4 fewer bytes of fields would save 8 on each of 1,200,000 instances." */
char *hs_waste_advice (const HsWaste *waste, const HsWasteItem *item);

typedef struct
{
  char *name;       /* "Address.city", or "Shop.prices[]" for the entries of a collection. */
  HsObject example; /* One of the objects that it holds. */
  uint32_t count;   /* Scaled up from a sample if the item has more than HS_WASTE_SAMPLE. */
} HsWasteHolder;

#define HS_WASTE_SAMPLE 1000U

/* The fields that hold the item's objects as HsWasteHolder, commonest first. None for padding. */
GArray *hs_waste_holders (const HsWaste *waste, const HsWasteItem *item);

/* The first few of them: "Address.city (92%), Shop.name (8%)"; may be "". */
char *hs_waste_describe_holders (const HsWaste *waste, const HsWasteItem *item);

/* The id is for scripts and never changes; the label and the advice are translated. */
const char *hs_waste_kind_id (HsWasteKind kind);
const char *hs_waste_kind_label (HsWasteKind kind);
const char *hs_waste_kind_advice (HsWasteKind kind);

G_DEFINE_AUTOPTR_CLEANUP_FUNC (HsWaste, hs_waste_unref)
