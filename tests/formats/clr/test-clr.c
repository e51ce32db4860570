#include "analysis/paths/hs-path.h"
#include "base/hs-error.h"
#include "heap/hs-describe.h"
#include "heap/hs-field.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-core.h"
#include "support/hs-test-files.h"
#include "support/hs-test-layout.h"
#include "support/hs-test-overwrite.h"

#include <elf.h>
#include <sys/stat.h>

/* The expected figures follow from the process that support/hs-test-core.h describes. */

#define N_OBJECTS 8U
#define GEN2_BYTES (32U + 32 + 40 + 56 + 32)
#define GEN0_BYTES (40U + 56 + 24)

static HsHeap *
try_bytes (GBytes *given, size_t n_cut, const HsOpenOptions *options, GError **error)
{
  g_autoptr (GBytes) whole = given;
  g_autoptr (GBytes) bytes = g_bytes_new_from_bytes (whole, 0, g_bytes_get_size (whole) - n_cut);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (bytes);

  return hs_heap_open_mapped (file, "core", options, NULL, error);
}

static HsHeap *
open_core (const HsTestCore *core, const HsOpenOptions *options)
{
  g_autoptr (GError) error = NULL;
  HsHeap *heap = try_bytes (hs_test_core_write (core), 0, options, &error);

  g_assert_no_error (error);
  hs_test_assert_layouts_cover (heap);
  return heap;
}

static void
assert_refused (GBytes *bytes, size_t n_cut, const char *words)
{
  g_autoptr (GError) error = NULL;

  g_assert_null (try_bytes (bytes, n_cut, NULL, &error));
  g_assert_true (error->domain == HS_ERROR);
  hs_test_assert_holds (error->message, words);
}

static void
assert_described (const HsHeap *heap, HsValue value, const char *expected)
{
  g_autofree char *text = hs_describe_value (heap, value);

  g_assert_cmpstr (text, ==, expected);
}

static void
test_objects (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (HsHeap) heap = open_core (core, NULL);
  const HsObject first = hs_test_object (heap, core->first);

  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpstr (heap->version, ==, "10.0.1");
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpuint (heap->total.shallow, ==, GEN2_BYTES + GEN0_BYTES);
  g_assert_cmpuint (heap->free_bytes, ==, 48);
  g_assert_cmpuint (hs_test_tally (heap, "Tiny.Node").padding, ==, 2ULL * 4);
  g_assert_cmpuint (hs_test_tally (heap, "Tiny.Pair[]").shallow, ==, 56);
  g_assert_cmpuint (hs_object_at (heap, core->first + 8), ==, HS_NO_OBJECT);
  g_assert_cmpuint (hs_object_at (heap, core->first + 1), ==, HS_NO_OBJECT);
  g_assert_cmpstr (g_array_index (heap->spaces, HsSpace, hs_heap_space_id (heap, first)).id, ==,
                   "gen2");
  g_assert_cmpstr (
      g_array_index (heap->loaders, HsLoader, hs_heap_type_of (heap, first)->loader).name, ==,
      "Tiny");

  assert_described (heap, hs_test_field (heap, first, "next"), "List<String>, 1 item");
  assert_described (heap, hs_test_field (heap, first, "pair.Key"), "\"foo\"");
  assert_described (heap, hs_test_field (heap, first, "pair.Count"), "7");
  assert_described (heap,
                    (HsValue){ HS_VALUE_OBJECT, .object = hs_test_object (heap, core->green) },
                    "Colour Green");
}

static void
test_fields_by_name (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (HsHeap) heap = open_core (core, NULL);
  const HsObject first = hs_test_object (heap, core->first);
  const HsObject pairs = hs_test_object (heap, core->pairs);
  const HsTypeId node = hs_heap_type_id (heap, first);
  const HsFieldHandle *next = hs_type_find_field (heap, node, "next");

  g_assert_cmpuint (hs_value_object (hs_object_read_field (heap, first, next)), ==,
                    hs_test_object (heap, core->list));
  g_assert_null (hs_type_find_field (heap, node, "nex"));
  g_assert_null (hs_type_find_field (heap, node, "first"));
  g_assert_cmpuint (hs_value_object (hs_type_static (heap, node, "first")), ==, first);

  assert_described (heap, hs_value_field (heap, hs_value_of_object (first), "pair.Count"), "7");
  assert_described (heap, hs_value_field (heap, hs_value_of_object (first), "next._size"), "1");
  assert_described (heap, hs_value_field (heap, hs_object_element (heap, pairs, 1), "Key"),
                    "\"foo\"");
  g_assert_cmpint (hs_value_field (heap, hs_object_element (heap, pairs, 0), "Key.x").kind, ==,
                   HS_VALUE_NONE);
  g_assert_cmpint (hs_object_element (heap, pairs, 2).kind, ==, HS_VALUE_NONE);
  g_assert_cmpint (hs_object_element (heap, first, 0).kind, ==, HS_VALUE_NONE);
}

static void
test_roots (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_autoptr (GArray) path =
      hs_path_to (analysis, hs_test_object (heap, core->green), HS_PATH_EVERY_STEP, NULL, NULL);

  g_assert_cmpuint (path->len, ==, 3);
  g_assert_cmpstr (g_array_index (path, HsPathStep, 0).via, ==, "static Node.first");
  g_assert_cmpstr (g_array_index (path, HsPathStep, 1).via, ==, "next");
  g_assert_cmpstr (g_array_index (path, HsPathStep, 2).via, ==, "<dependent handle>");
  g_assert_cmpuint (hs_analysis_retained (analysis, hs_test_object (heap, core->first)), ==,
                    GEN2_BYTES - 32 + 24);
  g_assert_cmpint (hs_analysis_strength (analysis, hs_test_object (heap, core->local)), ==,
                   HS_STRENGTH_GUESSED);
  g_assert_cmpint (hs_analysis_strength (analysis, hs_test_object (heap, core->pairs)), ==,
                   HS_STRENGTH_UNREACHABLE);
}

static HsStrength
strength_in (const HsTestCore *core, uint64_t address)
{
  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);

  return hs_analysis_strength (analysis, hs_test_object (heap, address));
}

static void
test_thread_retains_locals (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  /* Any object will do for the thread's. */
  hs_test_core_put (core, core->thread_handle, 8, core->pairs);

  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_autoptr (HsAnalysis) analysis = hs_analysis_new (heap, HS_INDEX_IGNORE, NULL, NULL);
  g_assert_cmpuint (hs_analysis_retained (analysis, hs_test_object (heap, core->pairs)), ==,
                    56 + 40);
  g_assert_cmpint (strength_in (core, core->pairs), ==, HS_STRENGTH_STRONG);
  g_assert_cmpint (strength_in (core, core->local), ==, HS_STRENGTH_GUESSED);
}

static void
test_slots_of_native_calls (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  hs_test_core_put (core, core->stack, 8, core->pairs);
  g_assert_cmpint (strength_in (core, core->pairs), ==, HS_STRENGTH_GUESSED);

  /* A Frame between the two slots. */
  hs_test_core_put (core, core->thread + 8, 8, core->stack + 8);
  g_assert_cmpint (strength_in (core, core->pairs), ==, HS_STRENGTH_UNREACHABLE);
  g_assert_cmpint (strength_in (core, core->local), ==, HS_STRENGTH_GUESSED);

  /* Managed code that was called from there. */
  hs_test_core_put (core, core->thread + 4, 4, 1);
  g_assert_cmpint (strength_in (core, core->pairs), ==, HS_STRENGTH_GUESSED);
}

static void
queue_in_segment (HsTestCore *core, uint64_t object, uint32_t segment)
{
  const uint64_t slot = core->finalizer_queue + 56;

  hs_test_core_put (core, slot, 8, object);
  for (uint64_t i = 0; i < 7; i++)
    hs_test_core_put (core, core->finalizer_queue + 8 * i, 8, i < segment ? slot : slot + 8);
}

/* The queue has a segment for each of five generations, and then two of objects that are ready. */
static void
test_finalizer_queue (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  for (uint32_t segment = 0; segment < 7; segment++)
    {
      queue_in_segment (core, core->pairs, segment);
      g_assert_cmpint (strength_in (core, core->pairs), ==,
                       segment < 5 ? HS_STRENGTH_UNREACHABLE : HS_STRENGTH_FINALIZER);
      queue_in_segment (core, core->local, segment);
      g_assert_cmpint (strength_in (core, core->local), ==,
                       segment < 5 ? HS_STRENGTH_GUESSED : HS_STRENGTH_FINALIZER);
    }
}

/* By the runtime's HandleType. Before .NET 10, a block of type 11 holds no handles. */
static void
test_handle_strengths (void)
{
  static const struct
  {
    uint8_t type;
    HsStrength strength;
  } cases[] = { { 0, HS_STRENGTH_WEAK },    { 1, HS_STRENGTH_WEAK },
                { 2, HS_STRENGTH_STRONG },  { 3, HS_STRENGTH_STRONG },
                { 5, HS_STRENGTH_GUESSED }, { 7, HS_STRENGTH_STRONG },
                { 8, HS_STRENGTH_STRONG },  { 9, HS_STRENGTH_WEAK },
                { 10, HS_STRENGTH_WEAK },   { 11, HS_STRENGTH_UNREACHABLE } };
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      hs_test_core_put (core, core->handle_segment + 1560, 1, cases[i].type);
      g_assert_cmpint (strength_in (core, core->statics), ==, cases[i].strength);
    }
}

static void
test_single_file (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  core->runtime_path = "/nowhere/app";

  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_assert_cmpstr (heap->version, ==, "10");
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
}

static char *
save_assembly (const HsTestCore *core, const char *name)
{
  g_autoptr (GBytes) bytes = hs_test_core_write_assembly (core);

  return hs_test_write_file (name, g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
}

static void
assert_named_by_tokens (const HsTestCore *core, const HsOpenOptions *options)
{
  g_autoptr (HsHeap) heap = open_core (core, options);
  g_autoptr (HsLayout) layout = hs_object_layout (heap, hs_test_object (heap, core->first));

  hs_test_assert_warns (heap, "shown by their tokens");
  g_assert_cmpint (heap->lacks, ==, HS_ACCEPTS_ASSEMBLIES);
  g_assert_true (heap->complete);
  g_assert_cmpuint (heap->total.shallow, ==, GEN2_BYTES + GEN0_BYTES);
  g_assert_cmpuint (hs_test_tally (heap, "System.String").count, ==, 1);
  g_assert_true (g_str_has_suffix (layout->type_name, "!0x02000005"));
  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_ESTIMATED);
  g_assert_cmpuint (hs_test_follow (heap, layout->object, "0x04000005"), ==,
                    hs_test_object (heap, core->list));
}

static void
assert_named (const HsTestCore *core, const HsOpenOptions *options)
{
  g_autoptr (HsHeap) heap = open_core (core, options);

  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpuint (hs_test_tally (heap, "Tiny.Node").count, ==, 2);
  g_assert_cmpstr (hs_test_fact (heap, "assemblies_from_files"), ==, "1");
  g_assert_cmpint (heap->lacks, ==, 0);
}

static void
test_names_from_files (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autofree char *path = save_assembly (core, "Tiny.dll");
  g_autofree char *folder = g_path_get_dirname (path);

  core->omitted[HS_AREA_METADATA] = true;
  assert_named_by_tokens (core, NULL);
  assert_named (core, &(HsOpenOptions){ .assembly_path = folder });
  core->assembly_path = path;
  assert_named (core, NULL);

  /* The timestamp of another build. */
  core->areas[HS_AREA_IMAGE_HEADER]->data[64 + 8]++;
  assert_named_by_tokens (core, &(HsOpenOptions){ .assembly_path = folder });
}

static void
assert_build_refused (const HsTestCore *core, const HsTestCore *other_build)
{
  g_autofree char *path = save_assembly (other_build, "Tiny.dll");
  g_autofree char *folder = g_path_get_dirname (path);

  assert_named_by_tokens (core, &(HsOpenOptions){ .assembly_path = folder });
}

static void
change_metadata (HsTestCore *core, const char *bytes, size_t size, size_t index, uint8_t value)
{
  const GByteArray *metadata = core->areas[HS_AREA_METADATA];
  uint8_t *found = memmem (metadata->data, metadata->len, bytes, size);

  g_assert_nonnull (found);
  found[index] = value;
}

/* As in a core from gcore or the kernel. */
static void
test_names_without_header (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autofree char *path = save_assembly (core, "Tiny.dll");
  g_autofree char *folder = g_path_get_dirname (path);

  core->omitted[HS_AREA_IMAGE_HEADER] = true;
  core->omitted[HS_AREA_METADATA] = true;
  assert_named (core, &(HsOpenOptions){ .assembly_path = folder });
  core->assembly_path = "/nowhere/Tiny.dll (deleted)";
  assert_named (core, &(HsOpenOptions){ .assembly_path = folder });

  g_autoptr (HsTestCore) renamed =
      hs_test_core_new_renamed ((const char *[]){ "next", "following", NULL });
  assert_build_refused (core, renamed);

  /* Pair.Count as a long, and then as a field of Colour. */
  g_autoptr (HsTestCore) retyped = hs_test_core_new ();
  change_metadata (retyped, "\x02\x06\x08", 3, 2, 0x0a);
  assert_build_refused (core, retyped);
  g_autoptr (HsTestCore) moved = hs_test_core_new ();
  change_metadata (moved, "\0\0\x03\0\0\0", 6, 2, 2);
  assert_build_refused (core, moved);
}

static void
test_opens_only_regular_files (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autofree char *pipe = hs_test_scratch_path ("Pipe.dll");

  g_assert_no_errno (mkfifo (pipe, 0600));
  core->omitted[HS_AREA_METADATA] = true;
  core->assembly_path = pipe;
  assert_named_by_tokens (core, NULL);
}

static GBytes *
with_header (uint32_t offset, uint8_t value)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  GByteArray *file = g_bytes_unref_to_array (hs_test_core_write (core));

  file->data[offset] = value;
  return g_byte_array_free_to_bytes (file);
}

static void
test_refuses_other_processors (void)
{
  assert_refused (with_header (offsetof (Elf64_Ehdr, e_machine), EM_AARCH64), 0, "Arm64");
  assert_refused (with_header (offsetof (Elf64_Ehdr, e_machine), EM_MIPS), 0, "processor type 8");
}

static void
test_refuses_other_runtimes (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  core->runtime_path = "/nowhere/Microsoft.NETCore.App/6.0.36/libcoreclr.so";
  assert_refused (hs_test_core_write (core), 0, ".NET 6.0.36");
  core->runtime_path = "/nowhere/Microsoft.NETCore.App/11.0.0/libcoreclr.so";
  assert_refused (hs_test_core_write (core), 0, ".NET 11.0.0");

  core->runtime_path = "/nowhere/libcoreclr.so";
  hs_test_core_put (core, core->module + 416 + 8, 8, 0);
  assert_refused (hs_test_core_write (core), 0, "an unknown version of .NET");

  hs_test_core_put (core, core->gc_variables, 8, 3);
  assert_refused (hs_test_core_write (core), 0, "or it is not .NET 8 to 10");

  /* Version 1.1 of the collector's variables, as in a Heap dump of a self-contained .NET 7.0.20. */
  hs_test_core_put (core, core->gc_variables, 8, 0x0101);
  assert_refused (hs_test_core_write (core), 0, "a dump of .NET 7 or earlier");
  core->runtime_path = "/nowhere/app";
  assert_refused (hs_test_core_write (core), 0, "a dump of .NET 7 or earlier");

  hs_test_core_put (core, core->gc_variables, 8, 0x0000000548444e44);
  assert_refused (hs_test_core_write (core), 0, "NativeAOT");
  hs_test_core_put (core, core->gc_variables, 8, 0);
  assert_refused (hs_test_core_write (core), 0, "no .NET runtime");
}

static void
test_refuses_without_heap (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  core->omitted[HS_AREA_GEN2] = true;
  core->omitted[HS_AREA_GEN0] = true;
  assert_refused (hs_test_core_write (core), 0, "Mini or Triage");
}

/* Whatever is left is either refused as cut short or read as incomplete, with no object made up. */
static void
test_cut_anywhere (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (GBytes) bytes = hs_test_core_write (core);
  g_autoptr (HsHeap) whole = open_core (core, NULL);

  for (size_t n_cut = 1; n_cut + sizeof (Elf64_Ehdr) / 2 < g_bytes_get_size (bytes);
       n_cut += 1 + n_cut / 600)
    {
      g_autoptr (GError) error = NULL;
      g_autoptr (HsHeap) heap = try_bytes (g_bytes_ref (bytes), n_cut, NULL, &error);

      if (heap == NULL)
        {
          g_assert_cmpuint (n_cut, >,
                            core->areas[HS_AREA_GEN0]->len + core->areas[HS_AREA_GEN2]->len);
          hs_test_assert_holds (error->message, "cut short");
          continue;
        }
      g_assert_false (heap->complete);
      hs_test_assert_warns (heap, "cut short");
      if (n_cut <= core->areas[HS_AREA_GEN0]->len)
        g_assert_cmpuint (heap->total.shallow, >=, GEN2_BYTES);
      for (HsObject object = 0; object < heap->n_objects; object++)
        g_assert_cmpuint (
            hs_heap_shallow (heap, object), ==,
            hs_heap_shallow (whole, hs_test_object (whole, hs_object_address (heap, object))));
    }
}

/* Spoils one word, and expects a warning with those @words, or none, and so many objects. */
static void
assert_survives (uint64_t address, uint64_t value, const char *words, uint32_t n_objects)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  hs_test_core_put (core, address, 8, value);

  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_assert_cmpuint (heap->n_objects, ==, n_objects);
  g_assert_cmpint (heap->complete, ==, words == NULL);
  if (words != NULL)
    hs_test_assert_warns (heap, words);
}

static void
test_salvages (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  assert_survives (core->collecting, 1, "during a garbage collection", N_OBJECTS);
  assert_survives (core->first, core->node_type | 1, NULL, N_OBJECTS);
  assert_survives (core->first, 0xdeadbeef, "40 B of the heap", N_OBJECTS - 1);
  assert_survives (core->first, 0, "40 B of the heap", N_OBJECTS - 1);
  assert_survives (core->items + 8, UINT32_MAX, "56 B of the heap", N_OBJECTS - 1);
  assert_survives (core->gen2_segment, UINT64_MAX, "list of regions", 3);
  assert_survives (core->node_type - 8, 1U << 30, "references in some types", N_OBJECTS);
  assert_survives (core->handle_segment + 2006, 0, "GC handles", N_OBJECTS);
}

/* Ends generation 0 with @words, and expects so many bytes to be lost, or none. */
static void
assert_tail (const uint64_t *words, size_t n_words, const char *lost, uint64_t free_bytes)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  for (size_t i = 0; i < n_words; i++)
    hs_test_core_put (core, core->gen0_end, 8,
                      hs_test_core_add_word (core, HS_AREA_GEN0, words[i]) + 8);

  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_assert_cmpuint (heap->n_objects, ==, N_OBJECTS);
  g_assert_cmpuint (heap->free_bytes, ==, 48 + free_bytes);
  g_assert_cmpint (heap->complete, ==, lost == NULL);
  if (lost != NULL)
    hs_test_assert_warns (heap, lost);
}

#define WORDS(...) (uint64_t[]){ __VA_ARGS__ }, G_N_ELEMENTS (((uint64_t[]){ __VA_ARGS__ }))

/* The collector clears all of an allocation context but its last word. */
static void
test_stale_end_of_context (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  const uint64_t stale[] = { UINT64_MAX, core->node_type, core->free_type };

  for (size_t i = 0; i < G_N_ELEMENTS (stale); i++)
    {
      assert_tail (WORDS (0, 0, stale[i]), NULL, 0);
      assert_tail (WORDS (0, 0, 0, stale[i], core->free_type, 16, 7, 7, 0), NULL, 40);
    }

  /* Too short for a context, and more than its last word. */
  assert_tail (WORDS (0, UINT64_MAX), "16 B of the heap", 0);
  assert_tail (WORDS (0, 0, 0, UINT64_MAX, UINT64_MAX), "16 B of the heap", 0);

  /* An object takes no stale header, and only generation 0 has contexts. */
  assert_survives (core->pairs - 8, UINT64_MAX, "8 B of the heap", N_OBJECTS);
  assert_survives (core->items, 0, "56 B of the heap", N_OBJECTS - 1);
}

static void
test_overwritten_while_open (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (GBytes) bytes = hs_test_core_write (core);

  hs_test_overwrite_while_open (bytes, 2000);
}

static void
test_cycles_end (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (GError) error = NULL;

  assert_survives (core->gen2_segment + 48, core->gen2_segment, "list of regions", N_OBJECTS);
  assert_survives (core->handle_segment + 1998, core->handle_segment, "GC handles", N_OBJECTS);
  assert_survives (core->thread + 112, core->thread + 112, "list of threads", N_OBJECTS);
  assert_survives (core->node_type + 16, core->node_type, NULL, N_OBJECTS);

  hs_test_core_put (core, core->module + 416, 8, core->module + 416);
  g_assert_null (try_bytes (hs_test_core_write (core), 0, NULL, &error));
  g_assert_error (error, HS_ERROR, HS_ERROR_LIMIT);
}

static void
assert_object (const HsTestCore *core, uint64_t address, const char *expected)
{
  g_autoptr (HsHeap) heap = open_core (core, NULL);
  g_autofree char *text = hs_describe_object (heap, hs_test_object (heap, address));

  hs_test_assert_holds (text, expected);
}

/* Counting each of many stacks that share their nodes would take quadratic time. */
static void
test_stacks_share_one_allowance (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new_renamed (
      (const char *[]){ "System.Collections.Generic", "System.Collections.Concurrent", "List`1",
                        "ConcurrentStack`1", "_items", "_head", "next", "_next", NULL });

  hs_test_core_put (core, core->list + 8, 8, core->first);
  hs_test_core_put (core, core->first + 8, 8, core->local);
  assert_object (core, core->list, "ConcurrentStack<String>, 2 items");

  /* An earlier stack, which has no end. */
  hs_test_core_put (core, core->foo, 8, core->list_type);
  hs_test_core_put (core, core->foo + 8, 8, core->local);
  hs_test_core_put (core, core->local + 8, 8, core->local);
  hs_test_core_put (core, core->first + 8, 8, 0);
  assert_object (core, core->foo, "ConcurrentStack<String> 0x");
  assert_object (core, core->list, "ConcurrentStack<String> 0x");
}

/* Rows count from 1, so field 0 has no name to give. */
static void
test_constant_of_no_field (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();

  change_metadata (core, "\0\0\x03\0\0\0", 6, 2, 0); /* Colour's first field. */
  change_metadata (core, "\x08\0\x10\0", 4, 2, 0);   /* The field whose constant is 5. */
  assert_object (core, core->green, "Colour 5");
}

static void
test_cancel (void)
{
  g_autoptr (HsTestCore) core = hs_test_core_new ();
  g_autoptr (GBytes) bytes = hs_test_core_write (core);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (bytes);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (hs_heap_open_mapped (file, "core", NULL, progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/clr/objects", test_objects);
  g_test_add_func ("/clr/roots", test_roots);
  g_test_add_func ("/clr/thread-retains-locals", test_thread_retains_locals);
  g_test_add_func ("/clr/slots-of-native-calls", test_slots_of_native_calls);
  g_test_add_func ("/clr/finalizer-queue", test_finalizer_queue);
  g_test_add_func ("/clr/handle-strengths", test_handle_strengths);
  g_test_add_func ("/clr/single-file", test_single_file);
  g_test_add_func ("/clr/names-from-files", test_names_from_files);
  g_test_add_func ("/clr/names-without-header", test_names_without_header);
  g_test_add_func ("/clr/opens-only-regular-files", test_opens_only_regular_files);
  g_test_add_func ("/clr/refuses-other-processors", test_refuses_other_processors);
  g_test_add_func ("/clr/refuses-other-runtimes", test_refuses_other_runtimes);
  g_test_add_func ("/clr/refuses-without-heap", test_refuses_without_heap);
  g_test_add_func ("/clr/cut-anywhere", test_cut_anywhere);
  g_test_add_func ("/clr/salvages", test_salvages);
  g_test_add_func ("/clr/stale-end-of-context", test_stale_end_of_context);
  g_test_add_func ("/clr/overwritten-while-open", test_overwritten_while_open);
  g_test_add_func ("/clr/fields-by-name", test_fields_by_name);
  g_test_add_func ("/clr/cycles-end", test_cycles_end);
  g_test_add_func ("/clr/stacks-share-one-allowance", test_stacks_share_one_allowance);
  g_test_add_func ("/clr/constant-of-no-field", test_constant_of_no_field);
  g_test_add_func ("/clr/cancel", test_cancel);
  return g_test_run ();
}
