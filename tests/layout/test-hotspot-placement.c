#include "base/hs-error.h"
#include "layout/hotspot/hs-hotspot-core-classes.h"
#include "support/hs-test-table.h"

static HsHotspotVm
make_vm (HsShape shape, uint32_t word_size)
{
  return (HsHotspotVm){ shape, word_size, HS_HOTSPOT_CONTENDED_PADDING, shape.version };
}

static GArray *
fields_new (void)
{
  return g_array_new (FALSE, FALSE, sizeof (HsHotspotField));
}

/* @letter is as in a descriptor. */
static void
add_field (GArray *fields, const HsHotspotVm *vm, const char *name, char letter, const void *source)
{
  const uint32_t size = letter == 'L'           ? vm->shape.reference_size
                        : strchr ("JD", letter) ? 8
                        : strchr ("IF", letter) ? 4
                        : strchr ("SC", letter) ? 2
                                                : 1;
  const HsHotspotField field = {
    .name = name, .size = size, .is_reference = letter == 'L', .source = source
  };

  g_array_append_val (fields, field);
}

/* Takes cells such as "hash:I:12" apart in place. Each field's source is its expected offset. */
static void
parse_fields (char **cells, const HsHotspotVm *vm, GArray *fields, GArray *statics)
{
  for (char **cell = cells; *cell != NULL; cell++)
    {
      char *colon = strchr (*cell, ':');

      *colon = '\0';
      add_field (g_ascii_islower (colon[1]) ? statics : fields, vm, *cell,
                 g_ascii_toupper (colon[1]), colon + strlen (":I:"));
    }
}

static void
assert_offsets (const char *class_name, const GArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    {
      const HsHotspotField *field = &g_array_index (fields, HsHotspotField, i);

      if (!field->is_injected && field->offset != hs_test_number (field->source))
        g_error ("%s.%s is at %u, not at %s", class_name, field->name, field->offset,
                 (const char *) field->source);
    }
}

static void
assert_size (const char *class_name, uint32_t size, const char *expected)
{
  if (hs_test_number (expected) != 0 && size != hs_test_number (expected))
    g_error ("%s takes %u bytes, not %s", class_name, size, expected);
}

/* @row is as in probes/Recording.java. @placements holds the earlier rows' by name. */
static void
check_class (const HsHotspotVm *vm, char **row, GHashTable *placements)
{
  g_autoptr (GArray) fields = fields_new ();
  g_autoptr (GArray) statics = fields_new ();
  HsHotspotClass klass = { .fields = fields };

  parse_fields (row + 4, vm, fields, statics);
  hs_hotspot_mark_core_class (vm, row[0], &klass);
  hs_hotspot_inject_fields (vm, row[0], &klass);

  const HsHotspotPlacement placement =
      hs_hotspot_place_instance (vm, g_hash_table_lookup (placements, row[1]), &klass);
  assert_offsets (row[0], fields);
  assert_size (row[0], placement.size, row[2]);
  g_hash_table_insert (placements, g_strdup (row[0]), g_memdup2 (&placement, sizeof placement));

  if (hs_test_number (row[3]) != 0)
    {
      const HsHotspotPlacement *base = g_hash_table_lookup (placements, "java.lang.Class");

      assert_size (row[0], hs_hotspot_place_statics (vm, base, statics).size, row[3]);
      assert_offsets (row[0], statics);
    }
}

static GHashTable *
placements_new (void)
{
  return g_hash_table_new_full (g_str_hash, g_str_equal, g_free, g_free);
}

static void
test_recorded (const void *name)
{
  g_autofree char *file = g_strconcat (name, ".tsv", NULL);
  g_autoptr (GPtrArray) rows =
      hs_test_read_table (g_test_get_filename (G_TEST_DIST, "layout", "recorded", file, NULL));
  g_autoptr (GHashTable) placements = placements_new ();
  char **jvm = rows->pdata[0];
  const HsShape shape = { (uint32_t) g_ascii_strtoull (jvm[0], NULL, 10),
                          (uint32_t) hs_test_number (jvm[1]), (uint32_t) hs_test_number (jvm[2]),
                          (uint32_t) hs_test_number (jvm[3]) };
  const HsHotspotVm vm = make_vm (shape, 8);

  g_assert_cmpuint (hs_hotspot_array_base (&vm, 4), ==, hs_test_number (jvm[4]));
  g_assert_cmpuint (hs_hotspot_array_base (&vm, 8), ==, hs_test_number (jvm[5]));
  g_assert_cmpuint (rows->len, >, 70);
  for (guint i = 1; i < rows->len; i++)
    check_class (&vm, rows->pdata[i], placements);
}

/* Each line is a row of a recording, with spaces for tabs. */
static void
check_lines (HsShape shape, uint32_t word_size, const char *const *lines)
{
  g_autoptr (GHashTable) placements = placements_new ();
  const HsHotspotVm vm = make_vm (shape, word_size);

  for (const char *const *line = lines; *line != NULL; line++)
    {
      g_auto (GStrv) row = g_strsplit (*line, " ", -1);

      check_class (&vm, row, placements);
    }
}

#define LINES(...) ((const char *const[]){ __VA_ARGS__, NULL })

static void
test_inherited_holes_are_filled_since_15 (void)
{
  check_lines ((HsShape){ 14, 12, 4, 8 }, 8,
               LINES ("A - 24 0 a:J:16", "B A 32 0 b:Z:24", "C B 32 0 c:Z:28"));
  check_lines ((HsShape){ 15, 12, 4, 8 }, 8,
               LINES ("A - 24 0 a:J:16", "B A 24 0 b:Z:12", "C B 24 0 c:Z:13"));
}

static void
test_old_rules_fill_the_hole_before_a_long (void)
{
  check_lines ((HsShape){ 8, 12, 4, 8 }, 8,
               LINES ("Int - 32 0 r:L:28 s:S:24 i:I:12 j:J:16",
                      "Small - 32 0 r:L:24 b:B:14 s:S:12 j:J:16", "Ref - 24 0 r:L:12 j:J:16"));
}

static void
test_old_rules_put_references_first_in_core_classes (void)
{
  check_lines (
      (HsShape){ 8, 12, 4, 8 }, 8,
      LINES ("java.lang.String - 24 0 value:L:12 hash:I:16", "Text - 24 0 value:L:16 hash:I:12"));
}

static void
test_references_join_since_25 (void)
{
  check_lines ((HsShape){ 24, 12, 4, 8 }, 8, LINES ("A - 16 0 a:L:12", "B A 24 0 i:I:16 r:L:20"));
  check_lines ((HsShape){ 25, 12, 4, 8 }, 8, LINES ("A - 16 0 a:L:12", "B A 24 0 i:I:20 r:L:16"));
}

static void
test_array_bases (void)
{
  static const struct
  {
    HsShape shape;
    uint32_t word_size, of_bytes, of_longs;
  } cases[] = {
    { { 6, 8, 4, 8 }, 4, 12, 16 },   { { 17, 12, 4, 8 }, 8, 16, 16 },
    { { 22, 16, 8, 8 }, 8, 24, 24 }, { { 23, 16, 8, 8 }, 8, 20, 24 },
    { { 25, 8, 4, 8 }, 8, 12, 16 },
  };

  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      const HsHotspotVm vm = make_vm (cases[i].shape, cases[i].word_size);

      g_assert_cmpuint (hs_hotspot_array_base (&vm, 1), ==, cases[i].of_bytes);
      g_assert_cmpuint (hs_hotspot_array_base (&vm, 8), ==, cases[i].of_longs);
    }
}

static void
test_stack_bitmap_has_a_bit_for_each_slot (void)
{
  const HsHotspotVm narrow = make_vm ((HsShape){ 21, 12, 4, 8 }, 8);
  const HsHotspotVm wide = make_vm ((HsShape){ 21, 12, 8, 8 }, 8);

  g_assert_cmpuint (hs_hotspot_stack_size (&narrow, 33).frames, ==, 264);
  g_assert_cmpuint (hs_hotspot_stack_size (&narrow, 32).bitmap, ==, 8);
  g_assert_cmpuint (hs_hotspot_stack_size (&narrow, 33).bitmap, ==, 16);
  g_assert_cmpuint (hs_hotspot_stack_size (&wide, 33).bitmap, ==, 8);
}

static void
test_impossible_shapes_are_refused (void)
{
  static const HsShape bad[] = {
    { .version = 4 },   { .header_size = 10 }, { .reference_size = 2 },
    { .alignment = 4 }, { .alignment = 24 },   { .alignment = 512 },
  };

  g_assert_true (hs_hotspot_check_shape (&(HsShape){ 0 }, NULL));
  g_assert_true (hs_hotspot_check_shape (&(HsShape){ 5, 16, 8, 256 }, NULL));
  for (size_t i = 0; i < G_N_ELEMENTS (bad); i++)
    {
      g_autoptr (GError) error = NULL;

      g_assert_false (hs_hotspot_check_shape (&bad[i], &error));
      g_assert_error (error, HS_ERROR, HS_ERROR_UNSUPPORTED);
    }
}

#define MAX_RANDOM_SIZE 16384

static void
check_random_hierarchy (const HsHotspotVm *vm)
{
  g_autofree bool *taken = g_new0 (bool, MAX_RANDOM_SIZE);
  HsHotspotPlacement placement = { 0 };
  uint32_t used = vm->shape.header_size;

  for (int depth = 0; depth < 12; depth++)
    {
      g_autoptr (GArray) fields = fields_new ();
      HsHotspotClass klass = { fields, g_test_rand_int_range (0, 40) == 0, g_test_rand_bit () };

      for (int n = g_test_rand_int_range (0, 5); n > 0; n--)
        {
          add_field (fields, vm, "f", "BSIJL"[g_test_rand_int_range (0, 5)], NULL);
          g_array_index (fields, HsHotspotField, fields->len - 1).is_contended =
              g_test_rand_int_range (0, 60) == 0;
        }
      placement = hs_hotspot_place_instance (vm, depth > 0 ? &placement : NULL, &klass);
      for (guint i = 0; i < fields->len; i++)
        {
          const HsHotspotField *field = &g_array_index (fields, HsHotspotField, i);

          g_assert_cmpuint (field->offset % field->size, ==, 0);
          g_assert_cmpuint (field->offset, >=, vm->shape.header_size);
          g_assert_cmpuint (field->offset + field->size, <=, MIN (placement.size, MAX_RANDOM_SIZE));
          g_assert_null (memchr (taken + field->offset, true, field->size));
          memset (taken + field->offset, true, field->size);
          used += field->size;
        }
      g_assert_cmpuint (placement.used, ==, used);
      g_assert_cmpuint (placement.size % vm->shape.alignment, ==, 0);
      g_assert_true (placement.is_padded || placement.n_holes < HS_HOTSPOT_MAX_HOLES);
    }
}

static void
test_random_fields_are_aligned_and_apart (void)
{
  for (int i = 0; i < 5000; i++)
    {
      const HsShape shape = { (uint32_t) g_test_rand_int_range (5, 27),
                              4U * (uint32_t) g_test_rand_int_range (2, 5),
                              g_test_rand_bit () ? 4 : 8, 8U << g_test_rand_int_range (0, 6) };
      const HsHotspotVm vm = make_vm (shape, 8);

      check_random_hierarchy (&vm);
    }
}

int
main (int argc, char **argv)
{
  static const char *const recordings[] = { "jdk21", "jdk21-uncompressed", "jdk25", "jdk25-compact",
                                            "jdk25-uncompressed" };

  g_test_init (&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (recordings); i++)
    {
      g_autofree char *path = g_strconcat ("/hotspot/recorded/", recordings[i], NULL);

      g_test_add_data_func (path, recordings[i], test_recorded);
    }
  g_test_add_func ("/hotspot/inherited-holes", test_inherited_holes_are_filled_since_15);
  g_test_add_func ("/hotspot/hole-before-long", test_old_rules_fill_the_hole_before_a_long);
  g_test_add_func ("/hotspot/fixed-offsets", test_old_rules_put_references_first_in_core_classes);
  g_test_add_func ("/hotspot/references-join", test_references_join_since_25);
  g_test_add_func ("/hotspot/array-bases", test_array_bases);
  g_test_add_func ("/hotspot/stack-bitmap", test_stack_bitmap_has_a_bit_for_each_slot);
  g_test_add_func ("/hotspot/impossible-shapes", test_impossible_shapes_are_refused);
  g_test_add_func ("/hotspot/random", test_random_fields_are_aligned_and_apart);
  return g_test_run ();
}
