/* What only larger dumps reach: the bitmap, windows and blocks, threads and file-backed columns. */

#include "base/hs-memory-budget.h"
#include "base/hs-parallel.h"
#include "formats/hprof/hs-address-index.h"
#include "hprof-fixture.h"
#include "support/hs-test-files.h"

#define N_IDS 60000U
#define BATCH_IDS 1000U
#define N_MANY 150000U

typedef struct
{
  const char *name;
  uint64_t (*id) (uint64_t number); /* Ascending, and never 0. */
  bool is_bitmap;
} Spread;

static uint64_t
dense_id (uint64_t number)
{
  return 0x700000000 + number * 40 + number % 3 * 8;
}

static uint64_t
counter_id (uint64_t number)
{
  return 0x50000001 + number;
}

/* As ZGC's pages are. */
static uint64_t
scattered_id (uint64_t number)
{
  return 0x40000000000 + (number / 20000 << 33) + number % 20000 * 24;
}

static uint64_t
sparse_id (uint64_t number)
{
  return 8 + number * 0x10008;
}

/* All but one fall into a single bucket. */
static uint64_t
lopsided_id (uint64_t number)
{
  return number + 1 < N_IDS ? 1 + number * 3 : UINT64_MAX;
}

static const Spread spreads[] = {
  { "dense", dense_id, true },         { "counters", counter_id, true },
  { "scattered", scattered_id, true }, { "sparse", sparse_id, false },
  { "lopsided", lopsided_id, false },
};

static void
test_address_index (const void *data)
{
  const Spread *spread = data;
  const uint32_t n_batches = N_IDS / BATCH_IDS + 1;
  g_autofree HsIdEntry *entries = g_new0 (HsIdEntry, (size_t) n_batches * BATCH_IDS);
  g_autofree HsIdBatch *batches = g_new0 (HsIdBatch, n_batches);
  g_autofree uint64_t *listed = g_new (uint64_t, N_IDS);
  HsAddressIndex index = { 0 };

  /* Out of order; the last batch has repeats and blanks. */
  for (uint64_t i = 0; i < N_IDS + BATCH_IDS / 2; i++)
    entries[i].id = spread->id (i * 7919 % N_IDS);
  for (size_t i = 0; i < n_batches; i++)
    {
      batches[i] = (HsIdBatch){ .entries = entries + i * BATCH_IDS, .n_entries = BATCH_IDS };
      hs_id_batch_summarize (&batches[i]);
    }
  g_assert_true (hs_address_index_build (&index, batches, n_batches, NULL, NULL));
  g_assert_cmpuint (index.length, ==, N_IDS);
  g_assert_cmpint (index.sorted == NULL, ==, spread->is_bitmap);
  g_assert_cmpuint (hs_address_index_find (&index, 0), ==, HS_NO_OBJECT);

  hs_address_index_list (&index, 0, 20003, listed);
  hs_address_index_list (&index, 20003, N_IDS - 20003, listed + 20003);
  for (uint32_t i = 0; i < N_IDS; i++)
    {
      const uint64_t id = spread->id (i);

      g_assert_cmpuint (listed[i], ==, id);
      g_assert_cmpuint (hs_address_index_find (&index, id), ==, i);
      for (uint64_t near = 1; near <= 8 && (i + 1 == N_IDS || id + near < spread->id (i + 1));
           near++)
        if (id + near > id)
          g_assert_cmpuint (hs_address_index_find (&index, id + near), ==, HS_NO_OBJECT);
    }
  hs_address_index_clear (&index);
}

static uint64_t
many_address (uint64_t number)
{
  return 0x50000000 + number * 24;
}

/* Nodes in no order, some of missing classes, in short segments and then one long one. Each refers
 * to the next by address, and an array larger than a window refers to all. */
static char *
write_many (void)
{
  g_autoptr (HsHprofWriter) writer = write_clean_dump (8, NULL);
  g_autofree uint64_t *all = g_new (uint64_t, N_MANY);

  for (uint64_t i = 0; i < N_MANY; i++)
    {
      const uint64_t number = i * 7919 % N_MANY;

      if (i % 500 == 0 && i < N_MANY / 2)
        {
          hs_hprof_writer_segment (writer);
          hs_hprof_writer_instance (writer, 0, 0x900000 + number * 8, NULL, 0);
        }
      all[number] = hs_hprof_writer_instance (writer, many_address (number), NODE_CLASS,
                                              HS_WRITER_VALUES (many_address (number + 1), number));
    }
  hs_hprof_writer_object_array (writer, 0x60000000, NODES_CLASS, all, N_MANY);

  g_autoptr (GBytes) file = hs_hprof_writer_finish (writer);
  return hs_test_write_file ("many.hprof", g_bytes_get_data (file, NULL), g_bytes_get_size (file));
}

static bool
expect_next (const HsReference *reference, void *data)
{
  HsObject *expected = data;

  g_assert_cmpuint (reference->target, ==, *expected);
  ++*expected;
  return true;
}

static HsHeap *
open_many (const char *path, uint32_t n_threads, uint64_t budget)
{
  g_autoptr (GError) error = NULL;

  hs_parallel_set_threads (n_threads);
  hs_memory_budget_set (budget);

  HsHeap *heap = hs_heap_open (path, NULL, NULL, &error);
  hs_parallel_set_threads (0);
  hs_memory_budget_set (UINT64_MAX);
  g_assert_no_error (error);

  const HsObject first = hs_test_object (heap, many_address (0));
  HsObject expected = first + 1;
  for (HsObject object = first; object < first + N_MANY; object++)
    heap->ops->references (heap, object, false, expect_next, &expected);
  g_assert_cmpuint (expected, ==, first + N_MANY);
  expected = first;
  heap->ops->references (heap, hs_test_object (heap, 0x60000000), false, expect_next, &expected);
  g_assert_cmpuint (expected, ==, first + N_MANY);
  return heap;
}

static void
assert_same_columns (const HsHeap *a, const HsHeap *b)
{
  g_assert_cmpmem (a->object_types, a->n_objects * sizeof (HsTypeId), b->object_types,
                   b->n_objects * sizeof (HsTypeId));
  g_assert_cmpmem (a->object_sizes.cells, a->n_objects * sizeof (uint32_t), b->object_sizes.cells,
                   b->n_objects * sizeof (uint32_t));
  g_assert_cmpmem (a->tallies, hs_heap_n_types (a) * sizeof (HsTally), b->tallies,
                   hs_heap_n_types (b) * sizeof (HsTally));
}

static void
test_threads_and_memory (void)
{
  g_autofree char *path = write_many ();
  g_autoptr (HsHeap) serial = open_many (path, 1, UINT64_MAX);
  g_autoptr (HsHeap) parallel = open_many (path, 5, UINT64_MAX);
  g_autoptr (HsHeap) on_disk = open_many (path, 2, 0);

  assert_graph_has_references (parallel);
  assert_same_columns (serial, parallel);
  assert_same_columns (serial, on_disk);
}

static void
test_cancel (void)
{
  g_autoptr (GByteArray) bytes = clean_file (8, NULL);
  g_autofree char *path = hs_test_write_file ("cancelled.hprof", bytes->data, bytes->len);
  g_autoptr (GCancellable) cancellable = g_cancellable_new ();
  g_autoptr (HsProgress) progress = hs_progress_new (cancellable);
  g_autoptr (GError) error = NULL;

  g_cancellable_cancel (cancellable);
  g_assert_null (hs_heap_open (path, NULL, progress, &error));
  g_assert_error (error, G_IO_ERROR, G_IO_ERROR_CANCELLED);
}

void
add_scale_tests (void)
{
  for (size_t i = 0; i < G_N_ELEMENTS (spreads); i++)
    {
      g_autofree char *path = g_strconcat ("/hprof/address-index/", spreads[i].name, NULL);

      g_test_add_data_func (path, &spreads[i], test_address_index);
    }
  g_test_add_func ("/hprof/scale/threads-and-memory", test_threads_and_memory);
  g_test_add_func ("/hprof/scale/cancel", test_cancel);
}
