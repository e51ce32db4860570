/* Allocates the arrays that grow with a dump. A small one comes from malloc. A large one is mapped
 * memory while the memory budget lasts, and after that a mapped temporary file, so a dump that
 * outgrows the machine gets slower instead of being killed. Mapped memory grows without being
 * copied. */

#include "base/hs-big-array.h"

#include "base/hs-cache-folder.h"
#include "base/hs-error.h"
#include "base/hs-memory-budget.h"

#include <fcntl.h>
#include <glib/gi18n.h>
#include <sys/mman.h>
#include <unistd.h>

/* Smaller arrays come from malloc, where the sanitizers can watch their ends. */
#define SMALLEST_MAPPING ((uint64_t) 1 << 20)
#define HUGE_PAGE ((uint64_t) 2 << 20)
#define LARGEST_ARRAY ((uint64_t) 1 << 46)

typedef enum
{
  BACKING_MALLOC,
  BACKING_ANONYMOUS,
  BACKING_FILE,
} Backing;

/* Stands in front of every array, and keeps it aligned to a cache line. */
typedef union
{
  struct
  {
    uint64_t bytes; /* This header included. */
    Backing backing;
  };
  uint8_t line[64];
} Header;

static uint64_t
mapped_length (uint64_t bytes)
{
  return (bytes + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
}

static Header *
map_anonymous (uint64_t length)
{
  if (!hs_memory_budget_take (length))
    return NULL;

  void *memory = mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
  if (memory == MAP_FAILED)
    {
      hs_memory_budget_return (length);
      return NULL;
    }
  madvise (memory, length, MADV_HUGEPAGE);
  return memory;
}

static Header *
map_file (uint64_t length)
{
  const int fd = hs_cache_folder_open_unnamed (NULL);
  void *memory = MAP_FAILED;

  if (fd < 0)
    return NULL;
  /* Claiming the blocks now turns a full disk into an error instead of a later SIGBUS. */
  if (posix_fallocate (fd, 0, (off_t) length) == 0)
    memory = mmap (NULL, length, PROT_READ | PROT_WRITE, MAP_SHARED, fd, 0);
  close (fd);
  if (memory == MAP_FAILED)
    return NULL;
  madvise (memory, length, MADV_HUGEPAGE);
  return memory;
}

static Header *
allocate (uint64_t bytes)
{
  Backing backing = bytes < SMALLEST_MAPPING ? BACKING_MALLOC : BACKING_ANONYMOUS;
  Header *header =
      backing == BACKING_MALLOC ? g_try_malloc0 (bytes) : map_anonymous (mapped_length (bytes));

  if (header == NULL)
    {
      backing = BACKING_FILE;
      header = map_file (mapped_length (bytes));
    }
  if (header != NULL)
    {
      header->bytes = bytes;
      header->backing = backing;
    }
  return header;
}

/* Moves page tables instead of bytes. Returns NULL if the array has to be copied. */
static Header *
remap (Header *header, uint64_t bytes)
{
  const uint64_t old_length = mapped_length (header->bytes);
  const uint64_t length = mapped_length (bytes);

  if (header->backing == BACKING_MALLOC || (header->backing == BACKING_FILE && length > old_length))
    return NULL;
  if (length > old_length && !hs_memory_budget_take (length - old_length))
    return NULL;

  Header *moved = mremap (header, old_length, length, MREMAP_MAYMOVE);
  if (moved == MAP_FAILED)
    {
      hs_memory_budget_return (length > old_length ? length - old_length : 0);
      return NULL;
    }
  if (length < old_length && moved->backing == BACKING_ANONYMOUS)
    hs_memory_budget_return (old_length - length);
  if (bytes < moved->bytes)
    memset ((uint8_t *) moved + bytes, 0, MIN (length, moved->bytes) - bytes);
  moved->bytes = bytes;
  return moved;
}

void *
hs_big_resize (void *array, uint64_t count, size_t item_size, GError **error)
{
  Header *old = array != NULL ? (Header *) array - 1 : NULL;
  Header *header = NULL;
  uint64_t bytes = LARGEST_ARRAY;

  if (count < LARGEST_ARRAY / item_size)
    {
      bytes = sizeof (Header) + count * item_size;
      if (old != NULL && (header = remap (old, bytes)) != NULL)
        return header + 1;
      header = allocate (bytes);
    }
  if (header == NULL)
    {
      g_autofree char *size = g_format_size (bytes);

      g_set_error (error, HS_ERROR, HS_ERROR_NO_MEMORY,
                   _ ("There is not enough memory or disk space for another %s"), size);
      return NULL;
    }
  if (old != NULL)
    memcpy (header + 1, array, MIN (bytes, old->bytes) - sizeof (Header));
  hs_big_free (array);
  return header + 1;
}

void *
hs_big_alloc (uint64_t count, size_t item_size, GError **error)
{
  return hs_big_resize (NULL, count, item_size, error);
}

void
hs_big_free (void *array)
{
  if (array == NULL)
    return;

  Header *header = (Header *) array - 1;
  if (header->backing == BACKING_MALLOC)
    {
      g_free (header);
      return;
    }
  if (header->backing == BACKING_ANONYMOUS)
    hs_memory_budget_return (mapped_length (header->bytes));
  munmap (header, mapped_length (header->bytes));
}

bool
hs_vector_reserve (HsVector *vector, uint64_t extra, size_t item_size, GError **error)
{
  if (extra <= vector->capacity - vector->length)
    return true;

  const uint64_t needed =
      extra > G_MAXUINT64 - vector->length ? G_MAXUINT64 : vector->length + extra;
  const uint64_t capacity = MAX (needed, vector->capacity + vector->capacity / 2 + 16);
  void *items = hs_big_resize (vector->items, capacity, item_size, error);
  if (items == NULL)
    return false;
  vector->items = items;
  vector->capacity = capacity;
  return true;
}

bool
hs_vector_append (HsVector *vector, const void *items, uint64_t count, size_t item_size,
                  GError **error)
{
  if (count == 0)
    return true;
  if (!hs_vector_reserve (vector, count, item_size, error))
    return false;
  memcpy ((uint8_t *) vector->items + vector->length * item_size, items, count * item_size);
  vector->length += count;
  return true;
}

void
hs_vector_sort (HsVector *vector, size_t item_size, GCompareFunc compare)
{
  if (vector->length > 1)
    qsort (vector->items, vector->length, item_size, compare);
}

void
hs_vector_clear (HsVector *vector)
{
  hs_big_free (vector->items);
  *vector = (HsVector){ 0 };
}
