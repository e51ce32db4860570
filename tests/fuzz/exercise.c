#include "exercise.h"

#include "base/hs-parallel.h"
#include "formats/hs-what-if.h"
#include "formats/packed/hs-unpack.h"
#include "library/mapping/hs-mapping.h"
#include "seeds.h"

#include <sys/mman.h>
#include <unistd.h>

#define UNPACKED_LIMIT ((uint64_t) 4 << 20)

void
check_text (const char *text)
{
  if (text == NULL)
    return;
  g_assert_true (g_utf8_validate (text, -1, NULL));
  for (const char *at = text; *at != '\0'; at++)
    if (g_ascii_iscntrl (*at))
      g_error ("there is a control character in “%s”", text);
}

void
check_and_free_text (char *text)
{
  check_text (text);
  g_free (text);
}

/* The copy is exactly as long as the input, so that a sanitizer sees any read past its end. */
static HsMappedFile *
copy_to_file (const uint8_t *bytes, size_t size)
{
  g_autoptr (GBytes) copy = g_bytes_new (bytes, size);

  return hs_mapped_file_new_for_bytes (copy);
}

static HsHeap *
open_and_exercise (HsMappedFile *file, const HsOpenOptions *options)
{
  g_autoptr (GError) error = NULL;

  hs_parallel_set_threads (1);

  HsHeap *heap = hs_heap_open_mapped (file, "fuzz", options, NULL, &error);
  g_assert_true ((heap == NULL) == (error != NULL));
  if (heap == NULL)
    {
      check_text (error->message);
      return NULL;
    }
  g_assert_true (heap->complete || heap->warnings->len > 0);
  exercise_objects (heap);
  exercise_analyses (heap);
  return heap;
}

static void
exercise_what_if (const HsHeap *heap)
{
  g_autoptr (GArray) settings = hs_what_if_list (heap);

  if (settings->len == 0)
    return;

  const HsWhatIf *setting = &g_array_index (settings, HsWhatIf, heap->n_objects % settings->len);
  g_autoptr (HsHeap) other = hs_what_if_open (heap, NULL, &setting->shape, NULL, NULL);
  g_assert_true (other == NULL || other->n_objects == heap->n_objects);
}

void
exercise_dump (const uint8_t *bytes, size_t size)
{
  g_autoptr (HsMappedFile) file = copy_to_file (bytes, size);
  g_autoptr (HsHeap) heap = open_and_exercise (file, NULL);

  if (heap == NULL)
    return;
  exercise_what_if (heap);
  if (heap->dump_names->len > 1)
    {
      HsHeap *last =
          open_and_exercise (file, &(HsOpenOptions){ .dump_index = heap->dump_names->len - 1 });

      g_clear_pointer (&last, hs_heap_unref);
    }
}

void
exercise_dump_of_format (const uint8_t *bytes, size_t size, const char *magic, size_t magic_size)
{
  if (size >= magic_size && memcmp (bytes, magic, magic_size) == 0)
    exercise_dump (bytes, size);
}

static bool
wants_cb (const uint8_t *start, size_t size, void *data)
{
  return size > 0 && start[0] == 'J';
}

static bool
found_cb (HsMappedFile *file, const char *name, void *data, GError **error)
{
  g_assert_true (g_utf8_validate (name, -1, NULL));
  g_assert_cmpint (file->data[0], ==, 'J');
  ++*(uint32_t *) data;
  return true;
}

static void
damaged_cb (uint32_t n_found, void *data)
{
  g_assert_cmpuint (n_found, <=, *(const uint32_t *) data);
}

static void
encrypted_cb (void *data)
{
}

void
exercise_packed (const uint8_t *bytes, size_t size)
{
  static const HsUnpackVisitor visitor = { wants_cb, found_cb, damaged_cb, encrypted_cb };
  g_autoptr (HsMappedFile) file = copy_to_file (bytes, size);
  g_autoptr (GError) error = NULL;
  uint32_t n_found = 0;

  if (!hs_unpack (file, UNPACKED_LIMIT, &visitor, &n_found, NULL, &error))
    check_text (error->message);
}

static void
apply_mapping (const uint8_t *bytes, size_t size)
{
  static HsMappedFile *dump;
  const int fd = memfd_create ("mapping", MFD_CLOEXEC);
  g_autofree char *path = g_strdup_printf ("/proc/self/fd/%d", fd);

  if (dump == NULL)
    {
      g_autoptr (GBytes) seed = make_obfuscated_seed ();

      dump = hs_mapped_file_new_for_bytes (seed);
    }
  g_assert_cmpint (write (fd, bytes, size), ==, (ssize_t) size);

  HsHeap *heap = open_and_exercise (dump, &(HsOpenOptions){ .mapping_path = path });
  g_clear_pointer (&heap, hs_heap_unref);
  close (fd);
}

void
exercise_mapping (const uint8_t *bytes, size_t size)
{
  g_autoptr (HsMappedFile) file = copy_to_file (bytes, size);
  g_autoptr (GError) error = NULL;
  g_autoptr (HsMapping) mapping = hs_mapping_parse (file->data, size, NULL, &error);

  if (mapping != NULL)
    apply_mapping (bytes, size);
  else
    check_text (error->message);
}
