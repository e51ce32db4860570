#include "hs-dotnet.h"

#include "analysis/hs-suspects.h"
#include "analysis/hs-waste.h"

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

void
hs_add_planted_tests (void)
{
  g_test_add_func ("/dotnet/planted/leak", test_leak);
  g_test_add_func ("/dotnet/planted/waste", test_waste);
}
