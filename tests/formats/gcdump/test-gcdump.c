#include "base/hs-error.h"
#include "base/hs-limits.h"
#include "formats/hs-open.h"
#include "heap/hs-describe.h"
#include "support/hs-gcdump-writer.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-files.h"
#include "support/hs-test-overwrite.h"

#define CORE "C:\\dotnet\\System.Private.CoreLib.dll"
#define TOP HS_GCDUMP_WRITER_TOP

static HsHeap *
try_open (GBytes *bytes, GError **error)
{
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (bytes);

  return hs_heap_open_mapped (file, "test.gcdump", NULL, NULL, error);
}

static HsHeap *
open_bytes (GBytes *bytes)
{
  g_autoptr (GError) error = NULL;
  HsHeap *heap = try_open (bytes, &error);

  g_assert_no_error (error);
  return heap;
}

static HsHeap *
open_written (const HsGcdumpWriter *writer)
{
  g_autoptr (GBytes) bytes = hs_gcdump_writer_finish (writer);

  return open_bytes (bytes);
}

static const HsRoot *
first_root_of (const HsHeap *heap, uint64_t address)
{
  for (uint64_t i = 0; i < heap->roots.length; i++)
    if (hs_vector_at (&heap->roots, HsRoot, i).object == hs_object_at (heap, address))
      return &hs_vector_at (&heap->roots, HsRoot, i);
  g_assert_not_reached ();
}

static void
assert_label (const HsHeap *heap, uint64_t address, const char *expected)
{
  const HsReference root = hs_root_reference (first_root_of (heap, address));
  g_autofree char *label = hs_describe_reference (heap, &root);

  g_assert_cmpstr (label, ==, expected);
}

static bool
collect_target (const HsReference *reference, void *data)
{
  g_array_append_val (data, reference->target);
  return true;
}

static void
test_objects_and_references (void)
{
  g_autoptr (GBytes) bytes = hs_gcdump_writer_example (300);
  g_autoptr (HsHeap) heap = open_bytes (bytes);
  g_autoptr (GArray) targets = g_array_new (FALSE, FALSE, sizeof (HsObject));
  const HsObject list = hs_object_at (heap, 0x100000);

  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpstr (heap->runtime->id, ==, "clr");
  g_assert_cmpstr (heap->version, ==, "10.0.1");
  g_assert_cmpuint (heap->n_objects, ==, 1 + 600 + 3);
  g_assert_cmpuint (hs_heap_n_types (heap), ==, 4);
  g_assert_cmpuint (heap->total.shallow, ==, 24 + 300 * (8 + 40 + 32) + 3 * 24);
  g_assert_cmpuint (hs_test_tally (heap, "System.String").padding, ==, 1200);
  g_assert_cmpstr (
      g_array_index (heap->loaders, HsLoader, hs_heap_type_of (heap, list)->loader).name, ==,
      "Shop");
  g_assert_cmpuint (hs_object_at (heap, 0x100008), ==, HS_NO_OBJECT);

  hs_object_each_reference (heap, list, collect_target, targets);
  g_assert_cmpuint (targets->len, ==, 300);
  for (uint64_t i = 0; i < targets->len; i++)
    g_assert_cmphex (hs_object_address (heap, g_array_index (targets, HsObject, i)), ==,
                     0x200000 + i * 72);
}

static void
test_generations (void)
{
  g_autoptr (GBytes) bytes = hs_gcdump_writer_example (2);
  g_autoptr (HsHeap) heap = open_bytes (bytes);
  const struct
  {
    uint64_t address;
    const char *space;
  } cases[] = { { 0x100000, "loh" }, { 0x200000, "gen0" }, { 0x1000, "other" } };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsSpaceId space = hs_heap_space_id (heap, hs_object_at (heap, cases[i].address));

      g_assert_cmpstr (g_array_index (heap->spaces, HsSpace, space).id, ==, cases[i].space);
    }
}

static void
test_class_names (void)
{
  static const char *const cases[][2] = {
    { "System.Byte[]", "System.Byte[]" },
    { "System.Byte[] (Bytes > 10K)", "System.Byte[]" },
    { "System.Byte[] (NoPtrs,ElemSize=1)", "System.Byte[]" },
    { "System.Byte[] (Bytes > 100M,NoPtrs,ElemSize=1)", "System.Byte[]" },
    { "System.Type[] (Ptrs,ElemSize=4)", "System.Type[]" },
    { "System.Int32<,>", "System.Int32[,]" },
    { "System.Int32<*>", "System.Int32[*]" },
    { "List<System.Int32<,,>>[]", "List<System.Int32[,,]>[]" },
    { "[]c__DisplayClass6_0", "<>c__DisplayClass6_0" },
    { "System.Type.[]c", "System.Type.<>c" },
    { "[RCW System.__ComObject]", "System.__ComObject" },
    { "[RCW mscorlib!System.__ComObject RefCnt: 2]", "System.__ComObject" },
    { "Größe.😀\033[2J", "Größe.😀\\u001b[2J" },
  };
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    hs_gcdump_writer_add_object (writer, cases[i][0], CORE, 1032, 0x1000 * (i + 1));

  g_autoptr (HsHeap) heap = open_written (writer);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpstr (hs_heap_type_of (heap, hs_object_at (heap, 0x1000 * (i + 1)))->name, ==,
                     cases[i][1]);
  g_assert_cmpuint (hs_test_tally (heap, "System.Byte[]").count, ==, 4);
  g_assert_cmpuint (hs_test_tally (heap, "System.__ComObject").shallow, ==, 64);
}

static void
test_one_name_in_two_assemblies (void)
{
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();

  hs_gcdump_writer_add_object (writer, "Entry", "/a/One.dll", 24, 0x1000);
  hs_gcdump_writer_add_object (writer, "Entry", "/a/Two.dll", 32, 0x2000);

  g_autoptr (HsHeap) heap = open_written (writer);
  g_assert_cmpuint (hs_heap_n_types (heap), ==, 2);
}

static void
test_roots (void)
{
  static const struct
  {
    const char *outer;
    const char *group;
    const char *label;
    HsStrength strength;
  } cases[] = {
    { "[static vars]", "[static var Shop.WeakCache.All]", "static Shop.WeakCache.All",
      HS_STRENGTH_STRONG },
    { "[thread static vars]", "[static var Shop.Own]", "thread static Shop.Own",
      HS_STRENGTH_STRONG },
    { "[other roots]", "[strong Handles]", "strong handle", HS_STRENGTH_STRONG },
    { "[other roots]", "[pinning Handles]", "pinned handle", HS_STRENGTH_STRONG },
    { "[other roots]", "[finalizer Handles]", "finalizer queue", HS_STRENGTH_FINALIZER },
    { "[other roots]", "[Weak handles]", "weak handle", HS_STRENGTH_WEAK },
    { "[other roots]", "[Dependent Handles]", "dependent handle (its key is not recorded)",
      HS_STRENGTH_GUESSED },
    { "[other roots]", "[something new]", "[something new]", HS_STRENGTH_STRONG },
    { "[COM/WinRT Objects]", "[CCW for Shop.Target RefCnt: 1]", "COM wrapper", HS_STRENGTH_STRONG },
  };
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();
  const uint32_t locals = hs_gcdump_writer_add_group (writer, TOP, "[local vars]");

  writer->creator = NULL;
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const uint32_t outer = hs_gcdump_writer_add_group (writer, TOP, cases[i].outer);
      const uint32_t group = hs_gcdump_writer_add_group (writer, outer, cases[i].group);
      const uint32_t object = hs_gcdump_writer_add_object (writer, "A", CORE, 24, 0x1000 * (i + 1));

      hs_gcdump_writer_add_child (writer, group, object);
      hs_gcdump_writer_add_child (writer, group, TOP);
      if (i == 0)
        hs_gcdump_writer_add_child (writer, locals, object);
    }

  g_autoptr (HsHeap) heap = open_written (writer);
  g_assert_cmpuint (heap->n_objects, ==, G_N_ELEMENTS (cases));
  g_assert_cmpuint (heap->roots.length, ==, G_N_ELEMENTS (cases) + 1);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      assert_label (heap, 0x1000 * (i + 1), cases[i].label);
      g_assert_cmpint (first_root_of (heap, 0x1000 * (i + 1))->strength, ==, cases[i].strength);
    }
}

static void
test_ranks_of_roots (void)
{
  static const struct
  {
    const char *group;
    HsRank rank;
  } cases[] = {
    { "[static var Shop.All]", HS_RANK_LASTING },  { "[strong Handles]", HS_RANK_LASTING },
    { "[Dependent Handles]", HS_RANK_INCIDENTAL }, { "[local vars]", HS_RANK_LOCAL },
    { "[Pinned local vars]", HS_RANK_LOCAL },      { "[other Handles]", HS_RANK_INTERNAL },
    { "[finalizer Handles]", HS_RANK_INTERNAL },
  };
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const uint32_t group = hs_gcdump_writer_add_group (writer, TOP, cases[i].group);

      hs_gcdump_writer_add_child (
          writer, group, hs_gcdump_writer_add_object (writer, "A", CORE, 24, 0x1000 * (i + 1)));
    }

  g_autoptr (HsHeap) heap = open_written (writer);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    g_assert_cmpint (first_root_of (heap, 0x1000 * (i + 1))->rank, ==, cases[i].rank);
}

static bool
take_rank (const HsReference *reference, void *data)
{
  *(int *) data = reference->rank;
  return true;
}

static void
test_ranks_of_references (void)
{
  static const struct
  {
    const char *holder;
    const char *target;
    HsRank rank;
  } cases[] = {
    { "Entry<Shop.Key,Shop.Order>[]", "Shop.Key", HS_RANK_INCIDENTAL },
    { "Entry<Shop.Key,Shop.Order>[]", "Shop.Order", HS_RANK_LASTING },
    { "System.Collections.Generic.Dictionary.Entry<P<A,B>,C>[]", "P<A,B>", HS_RANK_INCIDENTAL },
    { "System.Collections.Generic.Dictionary+Entry<A,B>[] (Ptrs,ElemSize=16)", "A",
      HS_RANK_INCIDENTAL },
    { "Entry<Shop.Key,Shop.Key>[]", "Shop.Key", HS_RANK_LASTING },
    { "Entry<Shop.Key,System.Object>[]", "Shop.Key", HS_RANK_LASTING },
    { "Entry<Shop.Key>[]", "Shop.Key", HS_RANK_LASTING },
    { "System.Threading.TimerQueueTimer", "Shop.Order", HS_RANK_INCIDENTAL },
    { "System.Threading.TimerQueueTimer", "System.Threading.TimerQueueTimer", HS_RANK_LASTING },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();
      const uint32_t holder =
          hs_gcdump_writer_add_object (writer, cases[i].holder, CORE, 48, 0x1000);
      int rank = -1;

      hs_gcdump_writer_add_child (
          writer, holder, hs_gcdump_writer_add_object (writer, cases[i].target, CORE, 48, 0x2000));

      g_autoptr (HsHeap) heap = open_written (writer);
      heap->ops->references (heap, hs_test_object (heap, 0x1000), false, take_rank, &rank);
      g_assert_cmpint (rank, ==, cases[i].rank);
    }
}

static void
test_overwritten_while_open (void)
{
  g_autoptr (GBytes) bytes = hs_gcdump_writer_example (20);

  hs_test_overwrite_while_open (bytes, 1000);
}

static void
test_static_is_not_named_after_its_value (void)
{
  g_autoptr (GBytes) bytes = hs_gcdump_writer_example (1);
  g_autoptr (HsHeap) heap = open_bytes (bytes);

  assert_label (heap, 0x100000, "static All");
}

static void
assert_layout (const HsHeap *heap, uint64_t address, const char *expected)
{
  const HsObject object = hs_object_at (heap, address);
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);
  g_autoptr (GString) text = g_string_new (NULL);

  for (guint i = 0; i < layout->spans->len; i++)
    {
      const HsSpan *span = &g_array_index (layout->spans, HsSpan, i);

      g_string_append_printf (text, "%s%d:%s:%d", i > 0 ? " " : "", (int) span->offset,
                              hs_span_kind_id (span->kind), (int) span->size);
    }
  g_assert_cmpstr (text->str, ==, expected);
  g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, object));
  g_assert_cmpuint (hs_layout_totals (layout).bytes[HS_USE_PADDING], ==,
                    hs_object_padding (heap, object));
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  g_assert_nonnull (strstr (layout->reason, "no fields, offsets or values"));
}

static HsHeap *
open_basic_types (bool is_64_bit, int32_t object_size, int32_t string_size, int32_t array_size)
{
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();

  writer->is_64_bit = is_64_bit;
  hs_gcdump_writer_add_object (writer, "System.Object", CORE, object_size, 0x1000);
  hs_gcdump_writer_add_object (writer, "System.String", CORE, string_size, 0x2000);
  hs_gcdump_writer_add_object (writer, "System.Byte[]", CORE, array_size, 0x3000);
  hs_gcdump_writer_add_object (writer, "Order", CORE, 40, 0x4000);
  return open_written (writer);
}

static void
test_coreclr_layouts (void)
{
  g_autoptr (HsHeap) heap = open_basic_types (true, 24, 28, 27);

  g_assert_cmpstr (heap->runtime->id, ==, "clr");
  assert_layout (heap, 0x1000, "-8:header:8 0:header:8 8:padding:8");
  assert_layout (heap, 0x2000, "-8:header:8 0:header:8 8:header:4 12:elements:8 20:padding:4");
  assert_layout (heap, 0x3000, "-8:header:8 0:header:8 8:header:8 16:elements:3 19:padding:5");
  assert_layout (heap, 0x4000, "-8:header:8 0:header:8 8:field:24");
}

static void
test_32_bit_layouts (void)
{
  g_autoptr (HsHeap) heap = open_basic_types (false, 12, 18, 15);

  g_assert_cmpstr (heap->runtime->id, ==, "clr");
  assert_layout (heap, 0x1000, "-4:header:4 0:header:4 4:padding:4");
  assert_layout (heap, 0x3000, "-4:header:4 0:header:4 4:header:4 8:elements:3 11:padding:1");
}

static void
test_mono_layouts (void)
{
  g_autoptr (HsHeap) heap = open_basic_types (true, 16, 32, 40);

  g_assert_cmpstr (heap->runtime->id, ==, "mono");
  assert_layout (heap, 0x1000, "0:header:8 8:header:8");
  assert_layout (heap, 0x2000, "0:header:8 8:header:8 16:header:4 20:elements:12");
  assert_layout (heap, 0x3000, "0:header:8 8:header:8 16:header:8 24:header:8 32:elements:8");
}

/* The tools cast a size to 32 signed bits. */
static void
test_object_over_2_gib (void)
{
  g_autoptr (HsHeap) heap = open_basic_types (true, 24, 28, (int32_t) 3000000024U);

  g_assert_true (heap->complete);
  g_assert_cmpuint (hs_test_tally (heap, "System.Byte[]").shallow, ==, 3000000024U);
}

static HsGcdumpWriter *
write_ten_objects (void)
{
  HsGcdumpWriter *writer = hs_gcdump_writer_new ();

  for (uint64_t i = 1; i <= 10; i++)
    hs_gcdump_writer_add_object (writer, "Order", CORE, 40, i * 40);
  return writer;
}

static void
assert_flagged (const HsGcdumpWriter *writer, const char *words)
{
  g_autoptr (HsHeap) heap = open_written (writer);

  g_assert_false (heap->complete);
  g_assert_cmpuint (heap->n_objects, ==, 10);
  hs_test_assert_warns (heap, words);
}

static void
test_sample (void)
{
  g_autoptr (HsGcdumpWriter) writer = write_ten_objects ();

  writer->multiplier = 2;
  assert_flagged (writer, "about 20 objects in 800");
}

static void
test_capped_by_dotnet_gcdump (void)
{
  g_autoptr (HsGcdumpWriter) writer = write_ten_objects ();

  writer->n_spare_nodes = 10000000 - 11;
  assert_flagged (writer, "reached its limit");
}

static void
test_capped_by_perfview (void)
{
  g_autoptr (HsGcdumpWriter) writer = write_ten_objects ();

  writer->creator = NULL;
  writer->log = "[WARNING, exceeded the maximum number of node allowed 10]";
  assert_flagged (writer, "reached its limit");
}

static void
test_lost_events (void)
{
  g_autoptr (HsGcdumpWriter) writer = write_ten_objects ();

  hs_gcdump_writer_add_child (writer, 1,
                              hs_gcdump_writer_add_object (writer, NULL, NULL, 0, 0x9000));
  assert_flagged (writer, "1 object is referred to");
}

static void
test_deferred_names (void)
{
  g_autoptr (HsGcdumpWriter) writer = write_ten_objects ();

  writer->has_deferred_names = true;

  g_autoptr (HsHeap) heap = open_written (writer);
  g_assert_true (heap->complete);
  g_assert_cmphex (hs_object_address (heap, 9), ==, 400);
}

static void
test_cut_at_every_byte (void)
{
  g_autoptr (GBytes) whole = hs_gcdump_writer_example (20);
  uint32_t n_objects = 0;
  uint32_t n_without_roots = 0;

  for (size_t size = strlen ("....!FastSerialization.1"); size < g_bytes_get_size (whole); size++)
    {
      g_autoptr (GBytes) cut = g_bytes_new (g_bytes_get_data (whole, NULL), size);
      g_autoptr (GError) error = NULL;
      g_autoptr (HsHeap) heap = try_open (cut, &error);

      if (heap == NULL)
        {
          g_assert_error (error, HS_ERROR, HS_ERROR_MALFORMED);
          g_assert_cmpuint (n_objects, ==, 0);
          continue;
        }
      g_assert_false (heap->complete);
      g_assert_cmpuint (heap->n_objects, >=, n_objects);
      n_objects = heap->n_objects;
      n_without_roots += n_objects > 0 && heap->roots_lost;
      for (HsObject object = 0; object < n_objects; object++)
        g_assert_cmpuint (hs_object_at (heap, hs_object_address (heap, object)), ==, object);
    }
  g_assert_cmpuint (n_objects, ==, 44);
  g_assert_cmpuint (n_without_roots, >, 0);
}

static void
test_zero_filled_tail (void)
{
  g_autoptr (GBytes) whole = hs_gcdump_writer_example (20);
  const size_t size = g_bytes_get_size (whole);

  /* The last word is a small number, whose upper half is zero anyway. */
  for (size_t kept = 60; kept < size - 4; kept++)
    {
      uint8_t *data = memcpy (g_malloc0 (size), g_bytes_get_data (whole, NULL), kept);
      g_autoptr (GBytes) damaged = g_bytes_new_take (data, size);
      g_autoptr (HsHeap) heap = try_open (damaged, NULL);

      g_assert_true (heap != NULL ? !heap->complete : kept < size / 2);
    }
}

/* @before is the text that stands @distance bytes before the byte to change. */
static void
assert_refused_after_change (const char *before, ptrdiff_t distance, uint8_t byte, HsError code)
{
  g_autoptr (GBytes) whole = hs_gcdump_writer_example (1);
  const size_t size = g_bytes_get_size (whole);
  uint8_t *data = g_memdup2 (g_bytes_get_data (whole, NULL), size);
  g_autoptr (GBytes) changed = g_bytes_new_take (data, size);
  g_autoptr (GError) error = NULL;

  ((uint8_t *) memmem (data, size, before, strlen (before)))[distance] = byte;
  g_assert_null (try_open (changed, &error));
  g_assert_error (error, HS_ERROR, (int) code);
}

static void
test_refusals (void)
{
  g_autoptr (HsGcdumpWriter) writer = hs_gcdump_writer_new ();
  g_autofree char *long_name = g_strnfill (HS_MAX_NAME_BYTES + 1, 'n');
  g_autoptr (GError) error = NULL;

  assert_refused_after_change ("GCHeapDump", 0, 'X', HS_ERROR_NOT_A_DUMP);
  assert_refused_after_change ("GCHeapDump", -8, 11, HS_ERROR_UNSUPPORTED);
  assert_refused_after_change ("UNDEFINED", -5, 0x7f, HS_ERROR_LIMIT);

  hs_gcdump_writer_add_object (writer, long_name, CORE, 24, 0x1000);
  g_autoptr (GBytes) bytes = hs_gcdump_writer_finish (writer);
  g_assert_null (try_open (bytes, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_LIMIT);
}

typedef struct
{
  const char *name;
  const char *runtime;
  const char *version;
  const char *stated_bytes;
} PublicDump;

static const PublicDump public_dumps[] = {
  { "gcdump-analyze_test1", "clr", "9.0.4", "3339490" },
  { "heapview_sample-monovm", "mono", "", "1309128" },
  { "monorepro_20231108_150515", "mono", "", "1780688" },
  { "monorepro_20231108_150644", "mono", "", "1814480" },
  { "perfview_test2", "clr", "Framework 4", "4147128" },
};

static HsHeap *
open_public (const char *name)
{
  g_autofree char *relative = g_strconcat ("dotnet/", name, ".gcdump", NULL);
  g_autofree char *path = hs_test_public_dump (relative);

  return path != NULL ? hs_test_open (path, NULL) : NULL;
}

/* In most of a heap, the next object starts where the last one's shallow size ends. */
static void
assert_sizes_fit_addresses (const HsHeap *heap)
{
  uint32_t n_followed = 0;

  for (HsObject object = 0; object < heap->n_objects; object++)
    {
      const uint64_t address = hs_object_address (heap, object);
      const uint64_t size = hs_heap_shallow (heap, object);

      for (uint64_t inside = 4; inside < size; inside += 4)
        g_assert_cmpuint (hs_object_at (heap, address + inside), ==, HS_NO_OBJECT);
      n_followed += hs_object_at (heap, address + size) != HS_NO_OBJECT;
    }
  g_assert_cmpuint (n_followed, >, (uint64_t) heap->n_objects * 9 / 10);
}

static void
test_public_dump (const void *data)
{
  const PublicDump *expected = data;
  g_autoptr (HsHeap) heap = open_public (expected->name);

  if (heap == NULL)
    return;
  g_assert_true (heap->complete);
  g_assert_cmpstr (heap->runtime->id, ==, expected->runtime);
  g_assert_cmpstr (heap->version, ==, expected->version);
  g_assert_cmpstr (hs_test_fact (heap, "stated_bytes"), ==, expected->stated_bytes);
  if (g_str_equal (expected->runtime, "mono"))
    g_assert_cmpuint (heap->total.shallow, ==, g_ascii_strtoull (expected->stated_bytes, NULL, 10));
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      g_assert_cmpint (hs_heap_type (heap, type)->name[0], !=, '[');
      g_assert_null (strstr (hs_heap_type (heap, type)->name, " ("));
    }
  assert_sizes_fit_addresses (heap);
}

static void
test_public_classes (void)
{
  g_autoptr (HsHeap) heap = open_public ("gcdump-analyze_test1");

  if (heap == NULL)
    return;
  g_assert_cmpuint (hs_test_tally (heap, "MauiApp3.LeakyPage").count, ==, 4);
  g_assert_cmpuint (hs_test_tally (heap, "MauiApp3.LeakyPage").shallow, ==, 3072);
  g_assert_cmpuint (hs_test_tally (heap, "System.String").count, ==, 6914);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/gcdump/objects-and-references", test_objects_and_references);
  g_test_add_func ("/gcdump/generations", test_generations);
  g_test_add_func ("/gcdump/class-names", test_class_names);
  g_test_add_func ("/gcdump/one-name-in-two-assemblies", test_one_name_in_two_assemblies);
  g_test_add_func ("/gcdump/roots", test_roots);
  g_test_add_func ("/gcdump/ranks/roots", test_ranks_of_roots);
  g_test_add_func ("/gcdump/ranks/references", test_ranks_of_references);
  g_test_add_func ("/gcdump/overwritten-while-open", test_overwritten_while_open);
  g_test_add_func ("/gcdump/static-is-not-named-after-its-value",
                   test_static_is_not_named_after_its_value);
  g_test_add_func ("/gcdump/layouts/coreclr", test_coreclr_layouts);
  g_test_add_func ("/gcdump/layouts/32-bit", test_32_bit_layouts);
  g_test_add_func ("/gcdump/layouts/mono", test_mono_layouts);
  g_test_add_func ("/gcdump/object-over-2-gib", test_object_over_2_gib);
  g_test_add_func ("/gcdump/flagged/sample", test_sample);
  g_test_add_func ("/gcdump/flagged/capped-by-dotnet-gcdump", test_capped_by_dotnet_gcdump);
  g_test_add_func ("/gcdump/flagged/capped-by-perfview", test_capped_by_perfview);
  g_test_add_func ("/gcdump/flagged/lost-events", test_lost_events);
  g_test_add_func ("/gcdump/deferred-names", test_deferred_names);
  g_test_add_func ("/gcdump/cut-at-every-byte", test_cut_at_every_byte);
  g_test_add_func ("/gcdump/zero-filled-tail", test_zero_filled_tail);
  g_test_add_func ("/gcdump/refusals", test_refusals);
  g_test_add_func ("/gcdump/public/classes", test_public_classes);
  for (size_t i = 0; i < G_N_ELEMENTS (public_dumps); i++)
    {
      g_autofree char *path = g_strconcat ("/gcdump/public/", public_dumps[i].name, NULL);

      g_test_add_data_func (path, &public_dumps[i], test_public_dump);
    }
  return g_test_run ();
}
