/* The split by use, search and entries, each against a plain walk over every object. */

#include "insight-tests.h"

#include "analysis/classes/hs-breakdown.h"
#include "analysis/objects/hs-search.h"
#include "base/hs-units.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-java.h"

#include <inttypes.h>

static void
assert_breakdown_sums_layouts (const HsHeap *heap)
{
  HsUseTotals expected = { 0 };
  HsUseTotals found;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      g_autoptr (HsLayout) layout = hs_object_layout (heap, object);
      const HsUseTotals each = hs_layout_totals (layout);

      for (HsUse use = 0; use < HS_N_USES; use++)
        expected.bytes[use] += each.bytes[use];
    }
  g_assert_true (hs_heap_breakdown (heap, &found, NULL, NULL));
  for (HsUse use = 0; use < HS_N_USES; use++)
    g_assert_cmpuint (found.bytes[use], ==, expected.bytes[use]);
}

/* With the wider header, arrays have a gap before their elements. */
static void
test_breakdown_of_sample (void)
{
  g_autofree char *path = hs_test_sample_dump ();

  for (uint32_t header_size = 8; header_size <= 16; header_size += 4)
    {
      g_autoptr (HsHeap) heap =
          hs_test_open (path, &(HsOpenOptions){ .what_if.header_size = header_size });

      assert_breakdown_sums_layouts (heap);
    }
}

static void
test_breakdown_of_public_dump (const void *name)
{
  g_autofree char *path = hs_test_public_dump (name);

  if (path == NULL)
    return;

  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);
  assert_breakdown_sums_layouts (heap);
}

static void
test_search_equals_a_walk (void)
{
  static const char *const texts[] = {
    "nairobi", "ŁUCJA #1", "BjÖrn", "java.", "a", "no such text"
  };
  g_autoptr (HsHeap) heap = open_sample ();

  for (size_t i = 0; i < G_N_ELEMENTS (texts); i++)
    {
      g_autoptr (HsObjectList) found = hs_search (heap, texts[i], NULL, NULL);
      g_autofree char *wanted = g_utf8_strdown (texts[i], -1);
      uint32_t n_matches = 0;

      for (HsObject object = 0; object < heap->n_objects; object++)
        {
          g_autofree char *text = hs_object_text (heap, object, SIZE_MAX);
          g_autofree char *lower = g_utf8_strdown (text != NULL ? text : "", -1);

          if (strstr (lower, wanted) == NULL)
            continue;
          g_assert_cmpuint (n_matches, <, found->length);
          g_assert_cmpuint (found->objects[n_matches++], ==, object);
        }
      g_assert_cmpuint (found->length, ==, n_matches);
      g_assert_true ((n_matches == 0) == (i + 1 == G_N_ELEMENTS (texts)));
    }
}

static void
test_search_finds_text_anywhere_in_a_long_string (void)
{
  const uint32_t piece = 1U << 16;
  HsTestJava java = hs_test_java_new ();

  for (uint32_t at = piece - 8; at <= piece + 1; at++)
    {
      g_autofree char *before = g_strnfill (at, '.');
      g_autofree char *text = g_strconcat (before, "Needle", before, NULL);

      hs_test_java_string (&java, text);
    }

  g_autoptr (HsHeap) heap = hs_test_java_open (&java, 0);
  g_autoptr (HsObjectList) found = hs_search (heap, "nEEDLE", NULL, NULL);
  g_assert_cmpuint (found->length, ==, 10);
}

static void
test_search_finds_the_object_that_covers_an_address (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  g_autoptr (GArray) types = hs_type_array_of (hs_test_type (heap, "com.example.shop.Product"));
  g_autoptr (HsObjectList) products = hs_list_instances (heap, types, HS_ALL_SPACES, NULL, NULL);
  const HsObject thumbnail = hs_test_follow (heap, products->objects[0], "thumbnail");
  const uint64_t offsets[] = { 0, 1, 16 + 2047, 16 + 2048 };

  for (size_t i = 0; i < G_N_ELEMENTS (offsets); i++)
    {
      g_autofree char *text = hs_format_address (hs_object_address (heap, thumbnail) + offsets[i]);
      g_autoptr (HsObjectList) found = hs_search (heap, text, NULL, NULL);

      g_assert_cmpint (found->length == 1 && found->objects[0] == thumbnail, ==, i < 3);
    }
}

/* Read once for each string, this would be 400 GB. */
static void
test_shared_arrays_are_searched_once (void)
{
  const uint32_t n_strings = 100000;
  HsTestJava java = hs_test_java_new ();
  g_autofree char *text = g_strnfill (4000000, 'a');
  uint64_t arrays[2] = { hs_test_java_bytes (&java, text) };

  text[3999999] = 'z';
  arrays[1] = hs_test_java_bytes (&java, text);
  for (uint32_t i = 0; i < n_strings; i++)
    hs_test_java_string_of (&java, arrays[i % 2]);

  g_autoptr (HsHeap) heap = hs_test_java_open (&java, 0);
  g_autoptr (HsObjectList) found = hs_search (heap, "AZ", NULL, NULL);
  g_assert_cmpuint (found->length, ==, n_strings / 2);
}

static void
test_pasted_addresses_are_found (void)
{
  g_autoptr (HsHeap) heap = open_sample ();
  const HsObject object = heap->n_objects / 2;
  const uint64_t address = hs_object_address (heap, object);
  g_auto (GStrv) texts = g_new0 (char *, 4);

  texts[0] = g_strdup_printf (" 0x%" PRIx64 " ", address);
  texts[1] = g_strdup_printf ("%016" PRIX64, address);
  texts[2] = g_strdup_printf ("@%" PRIx64, address + 4);
  for (GStrv text = texts; *text != NULL; text++)
    {
      g_autoptr (HsObjectList) found = hs_search (heap, *text, NULL, NULL);

      g_assert_cmpuint (found->length, ==, 1);
      g_assert_cmpuint (found->objects[0], ==, object);
    }
}

void
add_reading_tests (void)
{
  g_test_add_func ("/search/shared-arrays", test_shared_arrays_are_searched_once);
  g_test_add_func ("/search/pasted-addresses", test_pasted_addresses_are_found);
  g_test_add_func ("/breakdown/sample", test_breakdown_of_sample);
  g_test_add_data_func ("/breakdown/art", "android/art_2025-02_ahat_test-dump.hprof",
                        test_breakdown_of_public_dump);
  g_test_add_data_func ("/breakdown/dalvik", "android/dalvik_api19_dialer.hprof",
                        test_breakdown_of_public_dump);
  g_test_add_data_func ("/breakdown/gcdump", "dotnet/gcdump-analyze_test1.gcdump",
                        test_breakdown_of_public_dump);
  g_test_add_func ("/search/equals-a-walk", test_search_equals_a_walk);
  g_test_add_func ("/search/long-string", test_search_finds_text_anywhere_in_a_long_string);
  g_test_add_func ("/search/address", test_search_finds_the_object_that_covers_an_address);
}
