#include "layout/android/hs-android-placement.h"

#include <glib.h>

#define MAX_FIELDS 12

/* Descriptors, in the order of HsAndroidType. */
static const char letters[] = "LJDIFCSZB";

typedef struct
{
  const char *name;
  uint32_t first_api;
  uint32_t last_api;
  uint64_t start;
  const char *fields;
  uint64_t offsets[MAX_FIELDS];
  uint64_t size;
} Case;

static const Case cases[] = {
  /* mGarbage, mKeys, mSize, mValues */
  { "sparse-array", 23, 36, 8, "ZLIL", { 20, 8, 16, 12 }, 21 },
  { "parent", 23, 36, 8, "CZ", { 8, 10 }, 11 },
  { "child-leaves-gaps", 23, 36, 11, "LLJ", { 12, 16, 24 }, 32 },
  { "child-fills-gaps", 24, 36, 11, "LLJIZ", { 12, 16, 24, 20, 11 }, 32 },
  { "full-parent", 23, 36, 8, "CZZ", { 8, 10, 11 }, 12 },
  { "child-of-full-parent", 23, 36, 12, "LLJIZ", { 12, 16, 24, 20, 32 }, 33 },
  { "6-tries-the-smallest-gap-only", 23, 23, 9, "JSB", { 16, 24, 9 }, 26 },
  { "6-misses-a-gap-that-fits", 23, 23, 11, "LLJIZ", { 12, 16, 24, 32, 11 }, 36 },
  { "7-tries-the-largest-gap", 24, 30, 9, "JSB", { 16, 12, 10 }, 24 },
  { "12-takes-the-smallest-that-fits", 31, 36, 9, "JSB", { 16, 10, 9 }, 24 },
  { "order-of-types", 23, 36, 8, "BZSCFIDJLL", { 45, 44, 42, 40, 36, 32, 24, 16, 8, 12 }, 46 },
  { "5.1-fills-with-the-first-narrow", 22, 22, 8, "ZJIL", { 24, 16, 12, 8 }, 28 },
  { "5.1-pads-without-one", 22, 22, 8, "JL", { 16, 8 }, 24 },
  { "5.1-needs-no-filler", 22, 22, 12, "ZJL", { 24, 16, 12 }, 28 },
  /* mValues, mKeys, mSize, mGarbage */
  { "dalvik-sparse-array", 1, 21, 8, "LLIZ", { 8, 12, 16, 20 }, 24 },
  { "dalvik-keeps-the-order", 1, 21, 8, "LZJBI", { 8, 12, 16, 24, 28 }, 32 },
  { "dalvik-pads", 1, 21, 8, "LD", { 8, 16 }, 24 },
  { "no-fields", 1, 36, 12, "", { 0 }, 12 },
};

static void
test_case (const void *data)
{
  const Case *expected = data;
  const uint32_t n_fields = (uint32_t) strlen (expected->fields);

  for (uint32_t api = expected->first_api; api <= expected->last_api; api++)
    {
      HsAndroidField fields[MAX_FIELDS] = { 0 };

      for (uint32_t i = 0; i < n_fields; i++)
        fields[i].type = (HsAndroidType) (strchr (letters, expected->fields[i]) - letters);

      const uint64_t size = hs_android_place_fields (hs_android_rules_for_api (api),
                                                     expected->start, fields, n_fields);
      g_assert_cmpuint (size, ==, expected->size);
      for (uint32_t i = 0; i < n_fields; i++)
        g_assert_cmpuint (fields[i].offset, ==, expected->offsets[i]);
    }
}

static void
check_random_class (HsAndroidRules rules)
{
  const uint64_t start = (uint64_t) g_test_rand_int_range (8, 24);
  const uint32_t n_fields = (uint32_t) g_test_rand_int_range (1, MAX_FIELDS);
  HsAndroidField fields[MAX_FIELDS] = { 0 };
  bool is_used[256] = { false };

  for (uint32_t i = 0; i < n_fields; i++)
    fields[i].type = (HsAndroidType) g_test_rand_int_range (0, HS_ANDROID_BYTE + 1);

  const uint64_t size = hs_android_place_fields (rules, start, fields, n_fields);
  for (const HsAndroidField *field = fields; field < fields + n_fields; field++)
    {
      g_assert_cmpuint (field->size, >=, hs_android_type_width (field->type));
      g_assert_cmpuint (field->offset % field->size, ==, 0);
      g_assert_cmpuint (field->offset, >=, start);
      g_assert_cmpuint (field->offset + field->size, <=, size);
      for (uint64_t at = field->offset; at < field->offset + field->size; at++)
        {
          g_assert_false (is_used[at]);
          is_used[at] = true;
        }
    }
  g_assert_true (is_used[size - 1]);
}

static void
test_fields_are_aligned_and_apart (void)
{
  for (HsAndroidRules rules = HS_ANDROID_RULES_DALVIK; rules <= HS_ANDROID_RULES_12; rules++)
    for (int i = 0; i < 2000; i++)
      check_random_class (rules);
}

static void
test_arrays_and_room (void)
{
  g_assert_cmpuint (hs_android_array_data_offset (HS_ANDROID_VM_ART, 4), ==, 12);
  g_assert_cmpuint (hs_android_array_data_offset (HS_ANDROID_VM_ART, 8), ==, 16);
  g_assert_cmpuint (hs_android_array_data_offset (HS_ANDROID_VM_DALVIK, 1), ==, 16);
  g_assert_cmpuint (hs_android_array_data_offset (HS_ANDROID_VM_DALVIK_X86, 8), ==, 12);
  g_assert_cmpuint (hs_android_room (HS_ANDROID_VM_ART, 8), ==, 8);
  g_assert_cmpuint (hs_android_room (HS_ANDROID_VM_ART, 21), ==, 24);
  g_assert_cmpuint (hs_android_room (HS_ANDROID_VM_DALVIK, 8), ==, 16);
  g_assert_cmpuint (hs_android_room (HS_ANDROID_VM_DALVIK, 20), ==, 24);
  g_assert_cmpuint (hs_android_room (HS_ANDROID_VM_DALVIK, 24), ==, 32);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS (cases); i++)
    {
      g_autofree char *path = g_strconcat ("/android-placement/", cases[i].name, NULL);

      g_test_add_data_func (path, &cases[i], test_case);
    }
  g_test_add_func ("/android-placement/aligned-and-apart", test_fields_are_aligned_and_apart);
  g_test_add_func ("/android-placement/arrays-and-room", test_arrays_and_room);
  return g_test_run ();
}
