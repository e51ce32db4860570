#include "support/hs-test-overwrite.h"

#include "heap/hs-describe.h"
#include "support/hs-test-checks.h"

#define N_ELEMENTS 4U
#define N_ENTRIES 100U
#define NEARBY_WORDS 64

typedef enum
{
  CHANGE_CUT, /* What is cut off a mapped file reads as zeroes. */
  CHANGE_FILL,
  CHANGE_SHIFT, /* As by another dump of the same process. */
  CHANGE_COPY_WORDS,
  CHANGE_BYTES,
  N_CHANGES,
} Change;

typedef struct
{
  const HsHeap *heap;
  uint32_t n_entries;
} Asking;

static void
change_bytes (uint8_t *bytes, size_t size, uint32_t round)
{
  g_autoptr (GRand) random = g_rand_new_with_seed (round);
  const size_t from = round < N_CHANGES ? 0 : (size_t) (g_rand_double (random) * (double) size);
  const size_t shift = MIN (8 * (size_t) (1 + round % 7), size - from);

  switch ((Change) (round % N_CHANGES))
    {
    case CHANGE_CUT:
      memset (bytes + from, 0, size - from);
      break;
    case CHANGE_FILL:
      memset (bytes + from, 0xff, size - from);
      break;
    case CHANGE_SHIFT:
      memmove (bytes + from, bytes + from + shift, size - from - shift);
      break;
    case CHANGE_COPY_WORDS:
      for (size_t at = 0; at + 8 <= size; at += 8 * (size_t) g_rand_int_range (random, 1, 32))
        {
          const size_t other = at + 8 * (size_t) g_rand_int_range (random, 1, NEARBY_WORDS);

          memmove (bytes + at, bytes + MIN (other, size - 8), 8);
        }
      break;
    default:
      for (size_t at = 0; at < size; at += (size_t) g_rand_int_range (random, 1, 256))
        bytes[at] = (uint8_t) g_rand_int (random);
    }
}

static bool
check_reference (const HsReference *reference, void *data)
{
  g_assert_cmpuint (reference->target, <, ((const Asking *) data)->heap->n_objects);
  return true;
}

static void
check_value (Asking *asking, HsValue value)
{
  g_autofree char *text = hs_describe_value (asking->heap, value);

  g_assert_true (g_utf8_validate (text, -1, NULL));
  hs_value_each_reference (asking->heap, value, check_reference, asking);
}

static bool
check_entry (HsValue key, HsValue value, void *data)
{
  Asking *asking = data;

  check_value (asking, key);
  check_value (asking, value);
  return ++asking->n_entries < N_ENTRIES;
}

static void
check_and_free_fields (Asking *asking, GArray *fields)
{
  for (guint i = 0; i < fields->len; i++)
    check_value (asking, g_array_index (fields, HsField, i).value);
  g_array_unref (fields);
}

static void
ask_about_object (const HsHeap *heap, HsObject object)
{
  Asking asking = { heap, 0 };
  const uint64_t length = hs_object_length (heap, object);
  const HsObject found = hs_object_at (heap, hs_object_address (heap, object));
  g_autoptr (HsLayout) layout = hs_object_layout (heap, object);
  HsContents contents;

  g_assert_true (found == HS_NO_OBJECT || found < heap->n_objects);
  g_assert_cmpuint (layout->size, ==, hs_heap_shallow (heap, object));
  g_assert_cmpuint (hs_object_padding (heap, object), <=, layout->size);
  if (hs_object_contents (heap, object, &contents))
    g_assert_true (contents.bytes >= heap->file->data &&
                   contents.bytes + contents.size <= heap->file->data + heap->file->size);
  check_value (&asking, (HsValue){ HS_VALUE_OBJECT, .object = object });
  check_and_free_fields (&asking, hs_object_fields (heap, object));
  check_and_free_fields (
      &asking, hs_object_elements (heap, object, length - MIN (length, N_ELEMENTS), N_ELEMENTS));
  hs_object_each_reference (heap, object, check_reference, &asking);
  hs_object_each_entry (heap, object, check_entry, &asking);
}

static void
ask_everything (const HsHeap *heap)
{
  g_array_unref (hs_heap_threads (heap, NULL, NULL));
  for (HsObject object = 0; object < heap->n_objects; object++)
    ask_about_object (heap, object);
  for (HsTypeId type = 0; type < hs_heap_n_types (heap); type++)
    {
      g_autoptr (HsLayout) layout = hs_type_layout (heap, type);

      g_assert_cmpuint (layout->size, >, 0);
      check_and_free_fields (&(Asking){ heap, 0 }, hs_type_statics (heap, type));
    }
}

void
hs_test_overwrite_while_open (GBytes *dump, uint32_t n_rounds)
{
  const size_t size = g_bytes_get_size (dump);
  uint8_t *bytes = g_memdup2 (g_bytes_get_data (dump, NULL), size);
  g_autoptr (GBytes) copy = g_bytes_new_take (bytes, size);
  g_autoptr (HsMappedFile) file = hs_mapped_file_new_for_bytes (copy);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsHeap) heap = hs_heap_open_mapped (file, "dump", NULL, NULL, &error);

  g_assert_no_error (error);
  for (uint32_t round = 0; round < n_rounds; round++)
    {
      memcpy (bytes, g_bytes_get_data (dump, NULL), size);
      change_bytes (bytes, size, round);
      ask_everything (heap);
    }
}
