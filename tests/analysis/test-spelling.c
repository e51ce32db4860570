/* Classes and addresses, as people paste them from other tools. */

#include "analysis/classes/hs-name-filter.h"
#include "base/hs-units.h"
#include "formats/runtimes/hs-runtimes.h"
#include "heap/hs-type-search.h"
#include "support/hs-test-heap.h"

#define GENERIC "System.Collections.Generic."

typedef struct
{
  const char *typed;
  const char *meant; /* Or NULL. */
} Spelling;

static const char *const java_names[] = {
  "byte[]",
  "int[][]",
  "java.lang.Byte[]",
  "java.lang.String",
  "java.lang.String[][]",
  "java.util.HashMap",
  "java.util.HashMap$Node",
  "java.util.HashMap$Node[]",
  "java.util.LinkedHashMap",
  "java.util.concurrent.ConcurrentHashMap$Node",
  "a.Main$$Lambda$1/0x00007f2a",
  "a.Link",
  "a.Tree$Link",
  NULL,
};

static const Spelling java_spellings[] = {
  { "[B", "byte[]" },
  { "[B (java.base@17.0.15)", "byte[]" },
  { "[B@1b6d3586", "byte[]" },
  { "byte[512]", "byte[]" },
  { "[[I", "int[][]" },
  { "[Ljava/lang/Byte;", "java.lang.Byte[]" },
  { "[[Ljava.lang.String;", "java.lang.String[][]" },
  { "Ljava/lang/String;", "java.lang.String" },
  { "java/lang/String", "java.lang.String" },
  { " java.lang.String\n", "java.lang.String" },
  { "\"java.lang.String\"", "java.lang.String" },
  { "class java.lang.String", "java.lang.String" },
  { "java.base/java.lang.String", "java.lang.String" },
  { "java.base@17.0.15/java.lang.String", "java.lang.String" },
  { "java.lang.String @ 0x7c0411a28", "java.lang.String" },
  { "java/lang/String.class", "java.lang.String" },
  { "java.util.HashMap<String, List<Order>>", "java.util.HashMap" },
  { "HashMap.Node", "java.util.HashMap$Node" },
  { "java.util.HashMap.Node[]", "java.util.HashMap$Node[]" },
  { "[Ljava/util/HashMap$Node;", "java.util.HashMap$Node[]" },
  { "a/Main$$Lambda$1+0x00007f2a", "a.Main$$Lambda$1/0x00007f2a" },
  { " Link", "a.Link" },
  { "[J", NULL },
  { "[[B", NULL },
  { "java/util/String", NULL },
  { "TreeMap.Node", NULL },
  { 0 },
};

static const char *const dotnet_names[] = {
  "System.String",
  "System.Int32[]",
  "System.Int32[,]",
  "Shop.Outer+Inner",
  "Shop.Outer+<Run>d__3",
  GENERIC "List<System.String>",
  GENERIC "List<System.Int32[]>",
  GENERIC "List<Shop.Order>",
  GENERIC "Queue<String>",
  GENERIC "Dictionary<System.String,System.Int32>+Entry[]",
  GENERIC "Dictionary<System.Int64," GENERIC "List<Shop.Order>>",
  NULL,
};

static const Spelling dotnet_spellings[] = {
  { "string", "System.String" },
  { "System.String, System.Private.CoreLib, Version=8.0.0.0", "System.String" },
  { "int[]", "System.Int32[]" },
  { "int[,]", "System.Int32[,]" },
  { "Outer.Inner", "Shop.Outer+Inner" },
  { "Shop.Outer/Inner", "Shop.Outer+Inner" },
  { "Shop.Outer/Inner, Shop.Core", "Shop.Outer+Inner" },
  { "Outer.<Run>d__3", "Shop.Outer+<Run>d__3" },
  { "List`1[[System.String, System.Private.CoreLib]]", GENERIC "List<System.String>" },
  { GENERIC "List`1[System.String]", GENERIC "List<System.String>" },
  { "List<string>", GENERIC "List<System.String>" },
  { "List`1[[System.Int32[], mscorlib]]", GENERIC "List<System.Int32[]>" },
  { "Queue<string>", GENERIC "Queue<String>" },
  { "Queue`1", GENERIC "Queue<String>" },
  { GENERIC "Dictionary`2+Entry[[System.String, a],[System.Int32, a]][]",
    GENERIC "Dictionary<System.String,System.Int32>+Entry[]" },
  { "Dictionary<long, List<Order>>",
    GENERIC "Dictionary<System.Int64," GENERIC "List<Shop.Order>>" },
  { "List<int>", NULL },
  { "List`1[[Bank.Order, Bank]]", NULL },
  { "long[]", NULL },
  { 0 },
};

static HsHeap *
heap_with (const HsRuntime *runtime, const char *const *names)
{
  HsHeap *heap = hs_test_heap_new ();

  heap->runtime = runtime;
  for (; *names != NULL; names++)
    hs_heap_add_type (heap, *names, NULL);
  hs_test_heap_finish (heap);
  return heap;
}

static void
assert_spellings (const HsRuntime *runtime, const char *const *names, const Spelling *spellings)
{
  g_autoptr (HsHeap) heap = heap_with (runtime, names);

  for (const Spelling *each = spellings; each->typed != NULL; each++)
    {
      g_autoptr (GArray) types = hs_heap_find_types (heap, each->typed);
      g_autofree char *filter = hs_name_filter_new (each->typed);

      g_test_message ("%s", each->typed);
      g_assert_cmpuint (types->len, ==, each->meant != NULL);
      if (each->meant == NULL)
        continue;
      g_assert_cmpstr (hs_heap_type (heap, g_array_index (types, HsTypeId, 0))->name, ==,
                       each->meant);
      g_assert_true (hs_name_filter_matches (runtime->language, filter, each->meant));
    }
}

static void
test_java (void)
{
  assert_spellings (&hs_hotspot_runtime, java_names, java_spellings);
}

static void
test_dotnet (void)
{
  assert_spellings (&hs_clr_runtime, dotnet_names, dotnet_spellings);
}

static void
test_filters_stay_narrow (void)
{
  const HsLanguage *java = hs_hotspot_runtime.language;

  g_assert_true (hs_name_filter_matches (java, "util/hashmap.no", "java.util.HashMap$Node"));
  g_assert_false (hs_name_filter_matches (java, "[I", "a.Point[]"));
  g_assert_false (hs_name_filter_matches (java, "$", "java.util.HashMap"));
  g_assert_false (hs_name_filter_matches (java, "System.", "byte[]"));
  g_assert_false (hs_name_filter_matches (java, "@", "byte[]"));
}

static void
test_any_text_is_safe (const void *runtime)
{
  static const char alphabet[] = "<>[],`L;/.@ a1\"\xff";
  g_autoptr (HsHeap) heap = heap_with (runtime, dotnet_names);
  g_autoptr (GRand) random = g_rand_new_with_seed (1);
  g_autofree char *deep = g_strnfill (1000000, '[');

  for (uint32_t round = 0; round < 3000; round++)
    {
      g_autofree char *text = g_strnfill (round % 12, ' ');

      for (char *at = text; *at != '\0'; at++)
        *at = alphabet[g_rand_int_range (random, 0, sizeof alphabet - 1)];

      g_autoptr (GArray) types = hs_heap_find_types (heap, text);
      g_assert_cmpuint (types->len, ==, 0);
    }
  for (size_t i = 0; deep[i] != '\0'; i += 2)
    deep[i] = 'a';

  g_autoptr (GArray) types = hs_heap_find_types (heap, deep);
  g_assert_cmpuint (types->len, ==, 0);
}

static void
test_suggestions (void)
{
  static const Spelling slips[] = {
    { "hashmap", "java.util.HashMap" },
    { "HahsMap", "java.util.HashMap" },
    { "java.util.String", "java.lang.String" },
    { "Ljava/lang/Strng;", "java.lang.String" },
    { "LinkedHash", "java.util.LinkedHashMap" },
    { "Customer", NULL },
    { " ", NULL },
  };
  g_autoptr (HsHeap) heap = heap_with (&hs_hotspot_runtime, java_names);

  for (size_t i = 0; i < G_N_ELEMENTS (slips); i++)
    {
      g_auto (GStrv) names = hs_heap_suggest_names (heap, slips[i].typed, 2);

      g_assert_cmpstr (names[0], ==, slips[i].meant);
      g_assert_cmpuint (g_strv_length (names), <=, 2);
    }
}

static void
test_addresses (void)
{
  static const char *const good[] = {
    "0x7c0411a28",
    " 0x7c0411a28\t\n",
    "\u00a00x7c0411a28",
    "7c0411a28",
    "0X7C0411A28",
    "@7c0411a28",
    "@ 0x7c0411a28",
    "00000007c0411a28",
    "00000007`c0411a28",
    "0x7_c041_1a28",
    "7C0411A28h",
    "\"0x7c0411a28\",",
    "com.example.Order @ 0x7c0411a28",
    "Order@33290263080 (0x7c0411a28)",
    "Order@0x7c0411a28",
  };
  /* What follows the @ in Java's toString () is a hash, and no address. */
  static const char *const bad[] = {
    "", " ", "0x", "-1", "0x7c04 11a28", "0x12g", "0x10000000000000000", "Order@1b6d3586", "\xff",
  };
  uint64_t address = 0;

  for (size_t i = 0; i < G_N_ELEMENTS (good); i++, address = 0)
    {
      g_test_message ("%s", good[i]);
      g_assert_true (hs_parse_address (good[i], &address));
      g_assert_cmphex (address, ==, 0x7c0411a28);
    }
  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    g_assert_false (hs_parse_address (bad[i], &address));
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/spelling/java", test_java);
  g_test_add_func ("/spelling/dotnet", test_dotnet);
  g_test_add_func ("/spelling/filters-stay-narrow", test_filters_stay_narrow);
  g_test_add_data_func ("/spelling/any-text-is-safe/java", &hs_hotspot_runtime,
                        test_any_text_is_safe);
  g_test_add_data_func ("/spelling/any-text-is-safe/dotnet", &hs_clr_runtime,
                        test_any_text_is_safe);
  g_test_add_func ("/spelling/suggestions", test_suggestions);
  g_test_add_func ("/spelling/addresses", test_addresses);
  return g_test_run ();
}
