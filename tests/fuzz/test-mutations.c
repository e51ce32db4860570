/* Cuts and mutates the seeds of every format. The mutants are the same in every run, and
 * "-m thorough" tries 20 times as many. One that fails is left in the build folder. */

#include "exercise.h"
#include "seeds.h"

#include <glib/gstdio.h>

#define N_MUTANTS 400U

typedef enum
{
  CHANGE_CUT,
  CHANGE_ZERO_TAIL,
  CHANGE_FLIP_BIT,
  CHANGE_BYTE,
  CHANGE_EXTREME_NUMBER,
  CHANGE_COPY_WORD, /* Makes one id or pointer equal another, and so cycles and duplicates. */
  CHANGE_REMOVE_RANGE,
  N_CHANGES,
} Change;

static void
mutate (GByteArray *bytes, GRand *random, Change change)
{
  static const uint8_t extremes[][8] = {
    { 0 },
    { 0x7f, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff },
    { 0x80 },
    { 0xff, 0xff, 0xff, 0x7f, 0xff, 0xff, 0xff, 0x7f },
    { 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff, 0xff },
  };
  const guint at = (guint) g_rand_int_range (random, 0, (gint32) bytes->len);
  const guint other = (guint) g_rand_int_range (random, 0, (gint32) bytes->len);
  const guint number = g_rand_int (random);
  const guint left = bytes->len - at;
  const guint word = MIN (number & 256 ? 4 : 8, left);

  switch (change)
    {
    case CHANGE_CUT:
      g_byte_array_set_size (bytes, at);
      break;
    case CHANGE_ZERO_TAIL:
      memset (bytes->data + at, 0, left);
      break;
    case CHANGE_FLIP_BIT:
      bytes->data[at] ^= 1U << number % 8;
      break;
    case CHANGE_BYTE:
      bytes->data[at] = (uint8_t) number;
      break;
    case CHANGE_EXTREME_NUMBER:
      memcpy (bytes->data + at, extremes[number % G_N_ELEMENTS (extremes)], word);
      break;
    case CHANGE_COPY_WORD:
      memmove (bytes->data + at, bytes->data + other, MIN (word, bytes->len - other));
      break;
    default:
      g_byte_array_remove_range (bytes, at, MIN (number % 64, left));
    }
}

static GByteArray *
make_mutant (GBytes *seed, uint32_t number)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (number);
  GByteArray *bytes = g_bytes_unref_to_array (g_bytes_ref (seed));
  const Change change = (Change) (number % N_CHANGES);
  const gint32 n_changes = change <= CHANGE_ZERO_TAIL ? 1 : g_rand_int_range (random, 1, 9);

  for (gint32 i = 0; i < n_changes && bytes->len > 0; i++)
    mutate (bytes, random, change);
  return bytes;
}

static void
test_seeds_open (const void *data)
{
  const SeedKind *kind = data;

  for (uint32_t number = 0; number < kind->count; number++)
    {
      g_autoptr (GBytes) seed = kind->make (number);
      g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (seed);
      g_autoptr (GError) error = NULL;
      g_autoptr (HsHeap) heap = hs_heap_open_mapped (file, kind->name, NULL, NULL, &error);

      g_assert_no_error (error);
      g_assert_cmpuint (heap->n_objects, >, 3);
    }
}

static void
test_mutants (const void *data)
{
  const SeedKind *kind = data;
  const uint32_t n_each = (g_test_thorough () ? 20 : 1) * N_MUTANTS / kind->count;
  g_autofree char *name = g_strconcat ("failed-", kind->target, NULL);
  g_autofree char *path = g_test_build_filename (G_TEST_BUILT, name, NULL);

  for (uint32_t number = 0; number < kind->count; number++)
    {
      g_autoptr (GBytes) seed = kind->make (number);

      for (uint32_t i = 0; i < n_each; i++)
        {
          g_autoptr (GByteArray) mutant = make_mutant (seed, number * n_each + i);

          g_unlink (path);
          g_file_set_contents_full (path, (const char *) mutant->data, mutant->len,
                                    G_FILE_SET_CONTENTS_NONE, 0600, NULL);
          kind->exercise (mutant->data, mutant->len);
        }
    }
  g_unlink (path);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  for (const SeedKind *kind = seed_kinds; kind->name != NULL; kind++)
    {
      g_autofree char *seeds = g_strconcat ("/seeds-open/", kind->name, NULL);
      g_autofree char *mutants = g_strconcat ("/mutants/", kind->name, NULL);

      if (kind->exercise == exercise_dump)
        g_test_add_data_func (seeds, kind, test_seeds_open);
      g_test_add_data_func (mutants, kind, test_mutants);
    }
  return g_test_run ();
}
