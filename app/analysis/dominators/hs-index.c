/* The saved index is a header and the arrays of an HsOwnership as they lie in memory, so loading it
 * is mapping it. The header has a checksum of the heap that it was made from and one of each array,
 * so a stale or damaged index is never believed. */

#include "analysis/dominators/hs-index.h"

#include "analysis/dominators/hs-index-cache.h"
#include "base/hs-cursor.h"
#include "base/hs-parallel.h"
#include "config.h"
#include "heap/hs-heap-builder.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n.h>
#include <glib/gstdio.h>
#include <stdatomic.h>
#include <unistd.h>
#include <utime.h>
#include <xxhash.h>

/* Raise this with any change to the file, or to which references a reader reports. */
#define INDEX_VERSION "4"

#define DEFAULT_SMALLEST_HEAP 1000000U
#define BLOCK_BYTES ((uint64_t) 256 << 10)
#define SECTION_ALIGNMENT 64U
#define N_SECTIONS 10

/* The file is this header and then the sections, each aligned, all in the machine's byte order. */
typedef struct
{
  char version[32];
  uint64_t heap_digest;
  uint32_t n_roots;
  uint32_t n_entries;
  uint32_t n_lent;
  uint32_t unreachable;

  /* Each is of the members above, its section and the ones before. */
  uint64_t digests[N_SECTIONS];
} Header;

typedef struct
{
  void **array;
  uint64_t bytes;
  uint64_t offset;
} Section;

typedef struct
{
  Section sections[N_SECTIONS];
  uint64_t file_size;
} Plan;

#define SECTION(array, count) \
  ((Section){ (void **) &(array), (uint64_t) (count) * sizeof *(array), 0 })

static Plan
plan_file (HsOwnership *ownership, const HsHeap *heap)
{
  HsDominatorTree *tree = &ownership->tree;
  Plan plan = { {
                    SECTION (ownership->type_retained, hs_heap_n_types (heap)),
                    SECTION (ownership->strength_totals, HS_N_STRENGTHS),
                    SECTION (ownership->reachability.strengths, heap->n_objects),
                    SECTION (ownership->reachability.entries, ownership->reachability.n_entries),
                    SECTION (ownership->reachability.lent, ownership->reachability.n_lent),
                    SECTION (tree->places, heap->n_objects),
                    SECTION (tree->nodes, tree->n_places),
                    SECTION (tree->parents, tree->n_places),
                    SECTION (tree->ends, tree->n_places),
                    SECTION (tree->bytes_before, tree->n_places + 1),
                },
                sizeof (Header) };

  for (size_t i = 0; i < N_SECTIONS; i++)
    {
      plan.sections[i].offset = hs_align (plan.file_size, SECTION_ALIGNMENT);
      plan.file_size = plan.sections[i].offset + plan.sections[i].bytes;
    }
  return plan;
}

typedef struct
{
  const uint8_t *bytes;
  const HsMappedFile *file; /* The one that @bytes lie in, or NULL. */
  uint64_t seed;
  _Atomic uint64_t sum;
} DigestJob;

static bool
digest_block (const HsSlice *slice, void *data, GError **error)
{
  DigestJob *job = data;
  const size_t size = slice->end - slice->first;
  const uint8_t *block = job->bytes + slice->first;
  uint8_t buffer[BLOCK_BYTES];

  if (job->file != NULL)
    block = hs_mapped_file_peek (job->file, (uint64_t) (block - job->file->data), size, buffer);
  atomic_fetch_add (&job->sum, XXH3_64bits_withSeed (block, size, job->seed + slice->number));
  return true;
}

/* Mixes @bytes into @digest. Returns false if cancelled. */
static bool
add_to_digest (uint64_t *digest, const void *bytes, uint64_t size, const HsMappedFile *file,
               HsProgress *progress)
{
  DigestJob job = { bytes, file, *digest, *digest };
  const bool done = hs_parallel_for (size, BLOCK_BYTES, digest_block, &job, progress, NULL);

  *digest = job.sum;
  return done;
}

/* Beyond the fingerprint, which trusts the file's times, this covers what was read from it. */
static uint64_t
digest_heap (const HsHeap *heap)
{
  const uint64_t facts[] = { heap->n_objects,     hs_heap_n_types (heap), heap->total.shallow,
                             heap->total.padding, heap->roots_lost,       heap->file->size };
  uint64_t digest = XXH3_64bits (heap->fingerprint, strlen (heap->fingerprint));

  digest = XXH3_64bits_withSeed (facts, sizeof facts, digest);
  for (uint64_t i = 0; i < heap->roots.length; i++)
    {
      const HsRoot *root = &hs_vector_at (&heap->roots, HsRoot, i);

      digest = XXH3_64bits_withSeed (&root->object, sizeof root->object, digest + root->strength);
    }

  HsRawColumn columns[HS_MAX_RAW_COLUMNS];
  hs_heap_raw_columns (heap, columns);
  add_to_digest (&digest, columns[0].cells, columns[0].cell_size * heap->n_objects, NULL, NULL);
  return digest;
}

/* With the digests of the first @n_sections. Returns false if cancelled. */
static bool
make_header (Header *header, const HsOwnership *ownership, const HsHeap *heap, const Plan *plan,
             size_t n_sections, HsProgress *progress)
{
  *header = (Header){ .version = "HeapSizer " HS_VERSION " index " INDEX_VERSION,
                      .heap_digest = digest_heap (heap),
                      .n_roots = ownership->reachability.n_roots,
                      .n_entries = ownership->reachability.n_entries,
                      .n_lent = ownership->reachability.n_lent,
                      .unreachable = ownership->tree.unreachable };

  uint64_t digest = XXH3_64bits (header, offsetof (Header, digests));
  for (size_t i = 0; i < n_sections; i++)
    {
      if (!add_to_digest (&digest, *plan->sections[i].array, plan->sections[i].bytes,
                          ownership->index, progress))
        return false;
      header->digests[i] = digest;
    }
  return true;
}

/* NULL if this heap gets no index. */
static char *
index_path (const HsHeap *heap)
{
  const char *setting = g_getenv ("HEAPSIZER_INDEX_FROM");
  guint64 smallest = DEFAULT_SMALLEST_HEAP;

  if (setting != NULL)
    g_ascii_string_to_unsigned (setting, 10, 0, G_MAXUINT64, &smallest, NULL);
  if (heap->fingerprint == NULL || heap->n_objects < smallest)
    return NULL;

  g_autofree char *name = g_compute_checksum_for_string (G_CHECKSUM_SHA256, heap->fingerprint, -1);
  return hs_index_cache_path (name);
}

/* The file keeps a descriptor, so that its digest can read it instead of mapping every page. */
static HsMappedFile *
open_index (const char *path)
{
  /* The time of last change is what the cache goes by to find the least recently used. */
  g_utime (path, NULL);

  const int fd = open (path, O_RDONLY | O_CLOEXEC | O_NONBLOCK);
  if (fd < 0)
    return NULL;

  HsMappedFile *file = hs_mapped_file_new_for_fd (fd, NULL);
  close (fd);
  return file;
}

/* Only the first @n_sections are checked, and so only those may be read. */
static bool
map_sections (HsOwnership *ownership, const HsHeap *heap, size_t n_sections, HsProgress *progress)
{
  g_autofree char *path = index_path (heap);
  g_autoptr (HsMappedFile) file = path != NULL ? open_index (path) : NULL;
  Header stored;
  Header expected;

  if (file == NULL || file->size < sizeof stored)
    return false;
  memcpy (&stored, file->data, sizeof stored);

  HsOwnership mapped = {
    .index = file,
    .reachability = { .n_roots = stored.n_roots,
                      .n_entries = stored.n_entries,
                      .n_lent = stored.n_lent },
    .tree = { .n_places = heap->n_objects + 2, .unreachable = stored.unreachable },
  };
  const Plan plan = plan_file (&mapped, heap);
  if (plan.file_size != file->size)
    return false;
  for (size_t i = 0; i < N_SECTIONS; i++)
    *plan.sections[i].array = (void *) (file->data + plan.sections[i].offset);

  hs_progress_begin (progress, _ ("Checking the saved index"), file->size);
  if (!make_header (&expected, &mapped, heap, &plan, n_sections, progress) ||
      memcmp (&expected, &stored,
              offsetof (Header, digests) + n_sections * sizeof *stored.digests) != 0)
    return false;
  *ownership = mapped;
  hs_mapped_file_ref (file);
  return true;
}

bool
hs_index_load (HsOwnership *ownership, const HsHeap *heap, HsProgress *progress)
{
  return map_sections (ownership, heap, N_SECTIONS, progress);
}

uint64_t *
hs_index_read_type_retained (const HsHeap *heap)
{
  HsOwnership mapped;

  if (!map_sections (&mapped, heap, 1, NULL))
    return NULL;

  uint64_t *retained = g_memdup2 (mapped.type_retained, hs_heap_n_types (heap) * sizeof *retained);
  hs_ownership_clear (&mapped);
  return retained;
}

static bool
write_at (int fd, const void *bytes, uint64_t size, uint64_t offset, HsProgress *progress)
{
  for (uint64_t done = 0; done < size;)
    {
      const ssize_t written = pwrite (fd, (const uint8_t *) bytes + done,
                                      MIN (size - done, BLOCK_BYTES), (off_t) (offset + done));

      if (written < 0 && errno == EINTR)
        continue;
      if (written <= 0 || !hs_progress_advance (progress, (uint64_t) written))
        return false;
      done += (uint64_t) written;
    }
  return true;
}

static bool
write_file (int fd, const Header *header, const Plan *plan, HsProgress *progress)
{
  for (size_t i = 0; i < N_SECTIONS; i++)
    if (!write_at (fd, *plan->sections[i].array, plan->sections[i].bytes, plan->sections[i].offset,
                   progress))
      return false;
  return write_at (fd, header, sizeof *header, 0, progress);
}

/* There is no fsync: a file that a power cut has damaged fails its digest. */
bool
hs_index_save (const HsOwnership *ownership, const HsHeap *heap, HsProgress *progress)
{
  g_autofree char *path = index_path (heap);
  HsOwnership source = *ownership;
  const Plan plan = plan_file (&source, heap);
  Header header;

  if (path == NULL || hs_mapped_file_has_changed (heap->file))
    return false;
  g_unlink (path);
  hs_progress_begin (progress, _ ("Saving the index"), 2 * plan.file_size);
  if (!hs_index_cache_make_room (plan.file_size) ||
      !make_header (&header, ownership, heap, &plan, N_SECTIONS, progress))
    return false;

  g_autofree char *unfinished = g_strconcat (path, "-XXXXXX", NULL);
  const int fd = g_mkstemp_full (unfinished, O_WRONLY | O_CLOEXEC, 0600);
  if (fd < 0)
    return false;

  const bool written = write_file (fd, &header, &plan, progress);
  if (close (fd) == 0 && written && g_rename (unfinished, path) == 0)
    return true;
  g_unlink (unfinished);
  return false;
}
