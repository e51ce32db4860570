#include "hs-dotnet.h"

#include "analysis/suspects/hs-suspects.h"
#include "analysis/waste/hs-waste.h"
#include "heap/hs-describe.h"

/* What Subject/Shop.cs plants, worked out from its source. */

#define DUMP "10-shared-workstation-leak"
#define CUSTOMERS 5000ULL
#define CAPACITY 5839ULL /* The prime that a Dictionary picks for so many. */

#define CUSTOMER (16 + 5 * 8 + 1 + 7)
#define BASKET (24 + 1000)
#define COUNTRY (22 + 20 * 2 + 2)
#define LIST 32
#define ORDERS (24 + 50 * 8)
#define BOX 24

#define DICTIONARY (80 + (24 + CAPACITY * 4 + 4) + (24 + CAPACITY * 24))

static void
test_leak (void)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (DUMP);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
  g_assert_cmpuint (suspects->len, >, 0);

  const HsSuspect *first = &g_array_index (suspects, HsSuspect, 0);
  g_assert_cmpstr (first->name, ==, "Shop.customers");
  hs_test_assert_holds (first->reason, "5,000 entries");
  g_assert_cmpuint (first->retained, ==,
                    DICTIONARY +
                        CUSTOMERS * (CUSTOMER + BASKET + COUNTRY + 2 * LIST + ORDERS + BOX));
}

/* The largest item of that kind and class. */
static void
assert_waste (const HsHeap *heap, const HsWaste *waste, HsWasteKind kind, const char *type_name,
              uint64_t count, uint64_t bytes)
{
  const HsTypeId type = hs_test_type (heap, type_name);

  for (uint32_t i = 0; i < hs_waste_n_items (waste); i++)
    {
      const HsWasteItem *item = hs_waste_item (waste, i);

      if (item->kind == kind && item->type == type)
        {
          g_assert_cmpuint (item->count, ==, count);
          g_assert_cmpuint (item->bytes, ==, bytes);
          return;
        }
    }
  g_error ("there is no %s in %s", hs_waste_kind_id (kind), type_name);
}

static void
test_waste (void)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (DUMP);

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  g_autoptr (HsWaste) waste = hs_waste_new (analysis, NULL, NULL);
  assert_waste (heap, waste, HS_WASTE_PADDING, "Subject.Customer", CUSTOMERS, CUSTOMERS * 7);
  assert_waste (heap, waste, HS_WASTE_DUPLICATE_ARRAY, "System.Byte[]", CUSTOMERS,
                (CUSTOMERS - 1) * BASKET);
  assert_waste (heap, waste, HS_WASTE_DUPLICATE_STRING, "System.String", CUSTOMERS + 1,
                CUSTOMERS * COUNTRY); /* With the literal. */
  assert_waste (heap, waste, HS_WASTE_SPARE_CAPACITY,
                "System.Collections.Generic.List<System.Int64>", CUSTOMERS, CUSTOMERS * 48 * 8);
  assert_waste (heap, waste, HS_WASTE_EMPTY_COLLECTION,
                "System.Collections.Generic.List<Subject.Customer>", CUSTOMERS, CUSTOMERS * LIST);
  assert_waste (heap, waste, HS_WASTE_BOXED, "System.UInt16", CUSTOMERS, CUSTOMERS * BOX);
}

/* What Subject/Hoards.cs plants. */

#define ROWS 4000ULL
#define ROW (24 + BASKET)
#define LIST_OF_ROWS (LIST + (24 + ROWS * 8) + ROWS * ROW)

static const HsSuspect *
find_large_suspect (const GArray *suspects, HsSuspectKind kind)
{
  const HsSuspect *found = NULL;

  for (guint i = 0; i < suspects->len; i++)
    {
      const HsSuspect *suspect = &g_array_index (suspects, HsSuspect, i);

      if (suspect->kind == kind && suspect->retained > ROWS * ROW / 2)
        {
          g_assert_null (found);
          found = suspect;
        }
    }
  return found;
}

static void
assert_backlog (const HsHeap *heap, const HsSuspect *backlog)
{
  g_assert_nonnull (backlog);
  g_assert_true (hs_suspect_is_certain (backlog));
  g_assert_cmpstr (hs_heap_type_of (heap, backlog->object)->name, ==, "Subject.QueuedRow");

  /* A few ended threads wait there too, but none of the rows that are only registered. */
  g_assert_cmpuint (backlog->count - ROWS, <, 100);
  g_assert_cmpuint (backlog->retained - ROWS * ROW, <, 100ULL * ROW);
}

static void
assert_local (HsAnalysis *analysis, const HsSuspect *local)
{
  const HsHeap *heap = hs_analysis_heap (analysis);

  g_assert_nonnull (local);
  g_assert_false (hs_suspect_is_certain (local));
  hs_test_assert_holds (local->reason, "List<LocalRow>");
  hs_test_assert_holds (local->reason, "guess");
  g_assert_cmpuint (local->retained, ==, LIST_OF_ROWS);

  const HsObject thread = g_array_index (local->path, HsPathStep, 0).object;
  g_autofree char *name = hs_describe_preview (heap, thread);
  g_assert_cmpstr (name, ==, "\"export\"");
  g_assert_cmpuint (hs_analysis_retained (analysis, thread), >, LIST_OF_ROWS);
}

/* Of four equal hoards, the weakly held one and the one that is only registered are no suspects. */
static void
test_hoards (void)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open ("10-shared-workstation-hoards");

  if (heap == NULL)
    return;

  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  g_autoptr (GArray) suspects = hs_find_suspects (analysis, NULL, NULL);
  g_autofree char *left_out = hs_explain_left_out (analysis, suspects);
  g_assert_cmpuint (hs_test_tally (heap, "Subject.WeakRow").count, ==, ROWS);
  g_assert_cmpuint (hs_test_tally (heap, "Subject.RegisteredRow").count, ==, ROWS);
  assert_backlog (heap, find_large_suspect (suspects, HS_SUSPECT_FINALIZER_BACKLOG));
  assert_local (analysis, find_large_suspect (suspects, HS_SUSPECT_ACCUMULATION));
  g_assert_null (find_large_suspect (suspects, HS_SUSPECT_CLASS));
  hs_test_assert_holds (left_out, "held only weakly");
}

void
hs_add_planted_tests (void)
{
  g_test_add_func ("/dotnet/planted/leak", test_leak);
  g_test_add_func ("/dotnet/planted/hoards", test_hoards);
  g_test_add_func ("/dotnet/planted/waste", test_waste);
}
