#include "hs-dotnet.h"

#include "base/hs-cursor.h"
#include "base/hs-parallel.h"
#include "support/hs-test-table.h"

/* Compares whole dumps with what ClrMD reads through the runtime's own debugging library.
 * Oracle/Truth.cs describes the rows. */

typedef struct
{
  const HsHeap *heap;
  HsAnalysis *analysis;
  GHashTable *names;  /* By MethodTable, as text. */
  GHashTable *fields; /* Likewise, a GPtrArray of rows; removed once compared. */
  uint32_t n_objects;
  uint32_t n_fields;
} Comparison;

static uint64_t
hex (const char *cell)
{
  return g_ascii_strtoull (cell, NULL, 16);
}

static char *
replace (const char *text, const char *pattern, const char *replacement)
{
  g_autoptr (GRegex) regex = g_regex_new (pattern, 0, 0, NULL);

  return g_regex_replace (regex, text, -1, 0, replacement, 0, NULL);
}

/* To ClrMD, what a stack holds is a root rather than a reference of the thread. */
static bool
collect_target (const HsReference *reference, void *data)
{
  if (reference->rank != HS_RANK_LOCAL)
    g_array_append_val ((GArray *) data, reference->target);
  return true;
}

static int
compare_objects (const void *a, const void *b)
{
  return HS_COMPARE (*(const HsObject *) a, *(const HsObject *) b);
}

static void
compare_references (const HsHeap *heap, HsObject object, char *const *targets)
{
  g_autoptr (GArray) found = g_array_new (FALSE, FALSE, sizeof (HsObject));
  g_autoptr (GArray) expected = g_array_new (FALSE, FALSE, sizeof (HsObject));

  hs_object_each_reference (heap, object, collect_target, found);
  for (; *targets != NULL; targets++)
    g_array_append_vals (expected, &(HsObject){ hs_test_object (heap, hex (*targets)) }, 1);
  g_array_sort (found, compare_objects);
  g_array_sort (expected, compare_objects);
  if (found->len != expected->len)
    g_test_message ("in a %s", hs_heap_type_of (heap, object)->name);
  g_assert_cmpmem (found->data, found->len * sizeof (HsObject), expected->data,
                   expected->len * sizeof (HsObject));
}

/* Recurses as deep as structs nest. ClrMD shows only the first element of an inline array, as the
 * field that declares it, so the prefix of each such array goes to @arrays instead. */
static void
list_fields (const GArray *spans, const char *prefix, GPtrArray *lines, GPtrArray *arrays)
{
  for (guint i = 0; spans != NULL && i < spans->len; i++)
    {
      const HsSpan *span = &g_array_index (spans, HsSpan, i);
      g_autofree char *name = g_strconcat (prefix, span->name, ".", NULL);

      if (span->kind == HS_SPAN_ELEMENTS && *prefix != '\0')
        g_ptr_array_add (arrays, g_strdup (prefix));
      if (span->kind != HS_SPAN_FIELD)
        continue;
      g_ptr_array_add (lines,
                       g_strdup_printf ("%x %s%s", (unsigned) span->offset, prefix, span->name));
      list_fields (span->children, name, lines, arrays);
    }
}

static gboolean
is_prefix (const void *prefix, const void *text)
{
  return g_str_has_prefix (text, prefix);
}

static void
compare_fields (Comparison *comparison, const HsLayout *layout, const GPtrArray *rows)
{
  g_autoptr (GPtrArray) found = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) expected = g_ptr_array_new_with_free_func (g_free);
  g_autoptr (GPtrArray) arrays = g_ptr_array_new_with_free_func (g_free);

  list_fields (layout->spans, "", found, arrays);
  for (guint i = 0; i < rows->len; i++)
    {
      char *const *row = rows->pdata[i];
      g_autofree char *name = replace (row[3], "(^|\\.)<(.*?)>k__BackingField", "\\1\\2");

      if (!g_ptr_array_find_with_equal_func (arrays, name, is_prefix, NULL))
        g_ptr_array_add (expected, g_strdup_printf ("%s %s", row[2], name));
    }
  comparison->n_fields += rows->len;

  for (guint i = 0; i < expected->len; i++)
    if (!g_ptr_array_find_with_equal_func (found, expected->pdata[i], g_str_equal, NULL))
      g_error ("%s lacks the field %s", layout->type_name, (char *) expected->pdata[i]);
  for (guint i = 0; i < found->len; i++)
    if (strchr (found->pdata[i], '.') == NULL &&
        !g_ptr_array_find_with_equal_func (expected, found->pdata[i], g_str_equal, NULL))
      g_error ("%s has the extra field %s", layout->type_name, (char *) found->pdata[i]);
}

static bool
sum_field_reference (const HsReference *reference, void *data)
{
  const bool is_implied =
      reference->kind == HS_REFERENCE_RUNTIME || reference->kind == HS_REFERENCE_LOCAL;

  *(uint64_t *) data += is_implied ? 0 : reference->target + 1ULL;
  return true;
}

/* Checks the members of generic structs too, which ClrMD gets wrong: the fields and the GCDesc are
 * separate records, and must lead to the same objects. */
static void
check_fields_hold_references (const HsHeap *heap, HsObject object)
{
  g_autoptr (GArray) fields = hs_heap_type_of (heap, object)->flags & HS_TYPE_ARRAY
                                  ? hs_object_elements (heap, object, 0, UINT32_MAX)
                                  : hs_object_fields (heap, object);
  uint64_t by_gc_desc = 0;
  uint64_t by_fields = 0;

  hs_object_each_reference (heap, object, sum_field_reference, &by_gc_desc);
  for (guint i = 0; i < fields->len; i++)
    {
      const HsField *field = &g_array_index (fields, HsField, i);

      if (field->value.kind == HS_VALUE_OBJECT && !field->is_static)
        by_fields += field->value.object + 1ULL;
    }
  g_assert_cmpuint (by_fields, ==, by_gc_desc);
}

static void
check_layout (Comparison *comparison, HsObject object, const char *table, uint64_t stated_size)
{
  const HsHeap *heap = comparison->heap;
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);
  const HsUseTotals totals = hs_layout_totals (layout);
  const GPtrArray *rows = g_hash_table_lookup (comparison->fields, table);

  g_assert_cmpint (layout->confidence, ==, HS_CONFIDENCE_READ);
  g_assert_cmpuint (layout->stated_size != 0 ? MAX (layout->stated_size, 24) : layout->size, ==,
                    stated_size);
  g_assert_cmpuint (totals.bytes[HS_USE_GAPS] + totals.bytes[HS_USE_PADDING], ==,
                    hs_object_padding (heap, object));
  if (rows != NULL)
    compare_fields (comparison, layout, rows);
  g_hash_table_remove (comparison->fields, table);
}

static const char *
space_of (const char *generation)
{
  static const char *const spaces[][2] = {
    { "Generation0", "gen0" }, { "Generation1", "gen1" }, { "Generation2", "gen2" },
    { "Large", "large" },      { "Pinned", "pinned" },    { "Frozen", "frozen" },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (spaces); i++)
    if (g_str_equal (generation, spaces[i][0]))
      return spaces[i][1];
  return generation;
}

/* A conservative scan can keep more alive than the collector would, but never less. */
static HsStrength
weakest_for (const char *life)
{
  if (g_str_equal (life, "alive"))
    return HS_STRENGTH_GUESSED;
  return g_str_equal (life, "finalizing") ? HS_STRENGTH_FINALIZER : HS_STRENGTH_UNREACHABLE;
}

static void
compare_object (Comparison *comparison, char *const *row)
{
  const HsHeap *heap = comparison->heap;
  const HsObject object = hs_test_object (heap, hex (row[1]));

  g_assert_cmphex (hs_object_address (heap, object), ==, hex (row[1]));
  g_assert_cmpstr (hs_heap_type_of (heap, object)->name, ==,
                   g_hash_table_lookup (comparison->names, row[2]));
  g_assert_cmpuint (hs_heap_shallow (heap, object), ==, hs_align (hex (row[3]), 8));
  g_assert_cmpstr (g_array_index (heap->spaces, HsSpace, hs_heap_space_id (heap, object)).id, ==,
                   space_of (row[4]));
  g_assert_cmpint (hs_analysis_strength (comparison->analysis, object), <=, weakest_for (row[5]));
  compare_references (heap, object, row + 6);
  check_layout (comparison, object, row[2], hex (row[3]));
  if (row[6] != NULL)
    check_fields_hold_references (heap, object);
  comparison->n_objects++;
}

static void
compare_row (Comparison *comparison, char **row)
{
  if (g_str_equal (row[0], "type"))
    {
      /* ClrMD takes the [*] of an array with a lower bound for a generic argument. */
      g_hash_table_insert (comparison->names, row[1], replace (row[2], "<\\*>$", "[*]"));
      g_hash_table_insert (comparison->fields, row[1], g_ptr_array_new ());
    }
  else if (g_str_equal (row[0], "field"))
    g_ptr_array_add (g_hash_table_lookup (comparison->fields, row[1]), row);
  else if (g_str_equal (row[0], "object"))
    compare_object (comparison, row);
  else
    g_assert_cmpuint (comparison->heap->free_bytes, ==, hex (row[1]));
}

static void
test_agrees (const void *name)
{
  g_autoptr (HsHeap) heap = hs_dotnet_open (name);

  if (heap == NULL)
    return;

  g_autofree char *path = hs_dotnet_dump (name);
  g_autofree char *truth = g_strconcat (path, ".truth", NULL);
  g_autoptr (GPtrArray) rows = hs_test_read_table (truth);
  g_autoptr (HsAnalysis) analysis = hs_dotnet_analyse (heap);
  g_autoptr (GHashTable) names = g_hash_table_new_full (g_str_hash, g_str_equal, NULL, g_free);
  g_autoptr (GHashTable) fields =
      g_hash_table_new_full (g_str_hash, g_str_equal, NULL, (GDestroyNotify) g_ptr_array_unref);
  Comparison comparison = { .heap = heap, .analysis = analysis, .names = names, .fields = fields };

  for (guint i = 0; i < rows->len; i++)
    compare_row (&comparison, rows->pdata[i]);
  g_test_message ("%u objects of %u types, with %u fields", comparison.n_objects,
                  g_hash_table_size (names), comparison.n_fields);
  g_assert_cmpuint (heap->n_objects, ==, comparison.n_objects);
  g_assert_cmpuint (comparison.n_fields, >, 1000);
  g_assert_cmpstr (heap->runtime->id, ==, "clr");
  g_assert_cmpuint (g_ascii_strtoull (heap->version, NULL, 10), ==,
                    g_ascii_strtoull (name, NULL, 10));
  hs_test_assert_holds (heap->traits, strstr (name, "server") != NULL ? "server" : "workstation");
}

static void
test_any_number_of_threads (void)
{
  hs_parallel_set_threads (1);
  g_autoptr (HsHeap) alone = hs_dotnet_open ("10-shared-server-heap");
  hs_parallel_set_threads (5);
  g_autoptr (HsHeap) shared = hs_dotnet_open ("10-shared-server-heap");
  hs_parallel_set_threads (0);

  if (alone == NULL)
    return;
  g_assert_cmpmem (alone->object_types, alone->n_objects * sizeof (HsTypeId), shared->object_types,
                   shared->n_objects * sizeof (HsTypeId));
  g_assert_cmpmem (&alone->total, sizeof (HsTally), &shared->total, sizeof (HsTally));
  for (HsObject object = 0; object < alone->n_objects; object++)
    g_assert_cmphex (hs_object_address (alone, object), ==, hs_object_address (shared, object));
}

void
hs_add_clrmd_tests (void)
{
  static const char *const dumps[] = {
    "10-shared-workstation-full",   "10-shared-workstation-heap",   "10-shared-server-full",
    "10-shared-server-heap",        "10-shared-segments-heap",      "10-shared-workstation-crash",
    "10-single-workstation-full",   "9-contained-workstation-heap", "9-contained-server-full",
    "8-contained-workstation-full", "8-contained-server-heap",      NULL,
  };
  static const char *const more_dumps[] = {
    "10-contained-server-heap",  "10-single-server-full",         "9-single-workstation-full",
    "9-contained-segments-full", "9-contained-server-crash",      "8-single-server-full",
    "8-contained-segments-heap", "8-contained-workstation-crash", NULL,
  };

  hs_dotnet_add_tests ("clrmd", dumps, test_agrees);
  if (g_test_thorough ())
    hs_dotnet_add_tests ("clrmd", more_dumps, test_agrees);
  g_test_add_func ("/dotnet/any-number-of-threads", test_any_number_of_threads);
}
