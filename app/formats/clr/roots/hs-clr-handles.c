/* Turns GC handles into roots, and dependent handles into references from key to value. It reads
 * each segment of the handle tables once. */

#include "formats/clr/roots/hs-clr-handles.h"

#include <glib/gi18n.h>

/* The map leads to buckets, a bucket to a table for each processor, and a table to a chain of
 * segments, whose blocks each hold handles of one type. */
enum
{
  MAP_N_BUCKETS = 10,

  SEGMENT_BLOCK_TYPES = 1560,
  SEGMENT_DATA_BLOCKS = 1680,
  SEGMENT_BLOCKS = 4096,

  MAX_BLOCKS = 120,
  BLOCK_SIZE = 64 * 8,
};

#define DEPENDENT 6U
#define MAX_TABLES 4096U

static const struct
{
  HsStrength strength;
  const char *label;
} handle_types[] = {
  [0] = { .strength = HS_STRENGTH_WEAK, .label = N_ ("weak handle") },
  [1] = { .strength = HS_STRENGTH_WEAK, .label = N_ ("long weak handle") },
  [2] = { .strength = HS_STRENGTH_STRONG, .label = N_ ("strong handle") },
  [3] = { .strength = HS_STRENGTH_STRONG, .label = N_ ("pinned handle") },
  /* A root only while native code holds a count, which the dump does not show. */
  [5] = { .strength = HS_STRENGTH_GUESSED, .label = N_ ("reference-counted handle") },
  [7] = { .strength = HS_STRENGTH_STRONG, .label = N_ ("asynchronous pinned handle") },
  [8] = { .strength = HS_STRENGTH_STRONG, .label = N_ ("sized reference handle") },
  [9] = { .strength = HS_STRENGTH_WEAK, .label = N_ ("weak handle") },
  [10] = { .strength = HS_STRENGTH_WEAK, .label = N_ ("weak handle") },
  /* Up to .NET 9, type 11 marks a block of user data. Later it is used only on Android. */
};

typedef struct
{
  HsClrDump *dump;
  GHashTable *seen; /* The segments. */
  GError **error;

  uint8_t type;
  const char *label;
  uint64_t to_user_data; /* From a handle to the word that goes with it. */
} Reader;

/* The runtime keeps statics and string literals in arrays of references in the pinned heap. */
static HsRank
rank_handle (const HsClrDump *dump, HsObject object)
{
  const HsClrType *type = hs_clr_type_of (dump, object);

  return hs_heap_space_id (dump->heap, object) == HS_CLR_PINNED &&
                 g_str_equal (type->use.name, "System.Object[]")
             ? HS_RANK_INTERNAL
             : HS_RANK_LASTING;
}

static bool
add_handle (uint64_t handle, uint64_t target, void *data)
{
  const Reader *reader = data;
  HsClrDump *dump = reader->dump;
  const HsObject object = hs_clr_object_at (&dump->objects, target);

  if (object == HS_NO_OBJECT)
    return true;
  if (reader->type == DEPENDENT)
    return hs_clr_add_link (
        dump, &dump->dependents,
        (HsClrLink){ object, hs_clr_dereference (dump, handle + reader->to_user_data) },
        reader->error);

  /* A long weak handle outlasts the finalizer. It must not pass off as free to take what waits. */
  const HsStrength strength = handle_types[reader->type].strength;
  if (strength != HS_STRENGTH_STRONG && hs_clr_awaits_finalizer (dump, object))
    return true;
  return hs_heap_add_ranked_root (dump->heap,
                                  (HsRoot){ .object = object,
                                            .strength = strength,
                                            .rank = rank_handle (dump, object),
                                            .name = reader->label },
                                  reader->error);
}

static bool
read_segment (Reader *reader, uint64_t segment, const uint8_t *header)
{
  const uint8_t n_blocks = header[reader->dump->runtime.version->handles.n_blocks];

  for (uint64_t block = 0; block < MIN (n_blocks, MAX_BLOCKS); block++)
    {
      const uint64_t start = segment + SEGMENT_BLOCKS + block * BLOCK_SIZE;
      const uint8_t type = header[SEGMENT_BLOCK_TYPES + block];
      const char *label = type < G_N_ELEMENTS (handle_types) ? handle_types[type].label : NULL;

      if (label == NULL && type != DEPENDENT)
        continue;
      reader->type = type;
      reader->label = label != NULL ? gettext (label) : NULL;
      reader->to_user_data = (header[SEGMENT_DATA_BLOCKS + block] - block) * BLOCK_SIZE;
      if (!hs_memory_each_word (reader->dump->memory, start, start + BLOCK_SIZE, add_handle,
                                reader))
        return false;
    }
  return true;
}

/* Returns the header of a segment that has not been met yet and names @table as its owner. */
static const uint8_t *
claim_segment (const Reader *reader, uint64_t table, uint64_t segment)
{
  const uint8_t *header = hs_memory_bytes (reader->dump->memory, segment, SEGMENT_BLOCKS);

  if (header == NULL || segment % 0x10000 != 0 ||
      hs_load_le64 (header + reader->dump->runtime.version->handles.owner) != table)
    return NULL;
  return g_hash_table_add (reader->seen, (void *) header) ? header : NULL;
}

/* The count of tables is nowhere to be read: there may be more of them than heaps. */
static bool
read_bucket (Reader *reader, uint64_t bucket, bool *is_whole)
{
  const HsMemory *memory = reader->dump->memory;
  const HsClrVersion *version = reader->dump->runtime.version;
  const uint64_t tables = hs_memory_u64 (memory, bucket);

  for (uint64_t i = 0; i < MAX_TABLES; i++)
    {
      const uint64_t table = hs_memory_u64 (memory, tables + 8 * i);
      uint64_t segment = hs_memory_u64 (memory, table + version->handles.first_segment);
      const uint8_t *header = claim_segment (reader, table, segment);

      if (header == NULL)
        break;
      for (; header != NULL; header = claim_segment (reader, table, segment))
        {
          if (!read_segment (reader, segment, header))
            return false;
          segment = hs_load_le64 (header + version->handles.next_segment);
        }
      *is_whole &= segment == 0;
    }
  return true;
}

bool
hs_clr_add_handle_roots (HsClrDump *dump, GError **error)
{
  const uint64_t buckets =
      hs_memory_u64 (dump->memory, hs_clr_gc_handle_map (dump->memory, dump->runtime.gc_variables));
  g_autoptr (GHashTable) seen = g_hash_table_new (NULL, NULL);
  Reader reader = { .dump = dump, .seen = seen, .error = error };
  bool is_whole = true;

  for (uint64_t i = 0; i < MAP_N_BUCKETS; i++)
    if (!read_bucket (&reader, hs_memory_u64 (dump->memory, buckets + 8 * i), &is_whole))
      return false;
  hs_clr_sort_links (&dump->dependents);
  if (!is_whole || g_hash_table_size (seen) == 0)
    {
      dump->heap->roots_lost = true;
      hs_heap_report_damage (dump->heap,
                             _ ("The table of GC handles is damaged or missing. Objects that "
                                "nothing refers to stand in for the lost roots."));
    }
  return true;
}
