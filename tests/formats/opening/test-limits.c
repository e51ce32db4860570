/* Each file here is small, and would take hours or terabytes to unpack. */

#include "base/hs-limits.h"
#include "formats/packed/hs-unpack.h"
#include "opening.h"

#define MEGABYTES 256U
#define SECONDS 30U

#define ZSTD_BLOCK ((uint64_t) 128 << 10)

/* A dump, and then a zstd frame of @size zeroes in blocks of four bytes each. */
static GBytes *
make_bomb (uint64_t size)
{
  static const uint8_t frame_head[] = { 0x28, 0xb5, 0x2f, 0xfd, 0x00, 0x38 };
  g_autoptr (GBytes) dump = make_dump (1);
  g_autoptr (GBytes) start = pack_file ("zstd", dump);
  GByteArray *frame = g_byte_array_new ();

  g_byte_array_append (frame, frame_head, sizeof frame_head);
  for (uint64_t left = size / ZSTD_BLOCK; left > 0; left--)
    g_byte_array_append (frame, (const uint8_t[]){ 0x02 | (left == 1), 0x00, 0x10, 0x00 }, 4);

  g_autoptr (GBytes) zeroes = g_byte_array_free_to_bytes (frame);
  g_autoptr (GBytes) both = join (start, zeroes);
  return pack_file ("zstd", both);
}

static void
test_unpacked_size (void)
{
  if (!enter_capped_child (MEGABYTES, SECONDS))
    return;

  g_autoptr (GBytes) bomb = make_bomb (4 * HS_MAX_UNPACKED_BASE);
  assert_refused (bomb, HS_ERROR_LIMIT, "unpacks to more than");
}

static void
test_long_run_of_zeroes_is_allowed (void)
{
  g_autoptr (GBytes) packed = make_bomb ((uint64_t) 16 << 20);
  g_autoptr (HsHeap) heap = try_open (packed, 0, NULL);

  g_assert_cmpuint (heap->file->size, >, (uint64_t) 16 << 20);
  g_assert_cmpuint (hs_test_tally (heap, "Order").count, ==, 1);
  g_assert_cmpuint (hs_unpack_limit (1000000), ==, ((uint64_t) 16 << 30) + 10000000000);
  g_assert_cmpuint (hs_unpack_limit (UINT64_MAX), ==, (uint64_t) 1 << 40);
}

static void
test_stated_size (void)
{
  if (!enter_capped_child (MEGABYTES, 2))
    return;

  /* The size is the pax header's; its length is counted in the record. */
  g_autoptr (GBytes) record = g_bytes_new_static ("23 size=99999999999999\n", 23);
  g_autoptr (GBytes) dump = make_dump (1);
  g_autoptr (GBytes) tar = pack ("ustar", NULL, NULL, ENTRIES ({ "c", record }, { "heap", dump }));
  g_autoptr (GByteArray) edited = g_bytes_unref_to_array (g_steal_pointer (&tar));

  /* The name makes up for the type in the checksum. */
  edited->data[156] += 'x' - '0';
  edited->data[0] -= 'x' - '0';
  tar = g_bytes_new (edited->data, edited->len);
  assert_refused (tar, HS_ERROR_LIMIT, "unpacks to more than");
}

static void
test_depth (void)
{
  if (!enter_capped_child (MEGABYTES, 2))
    return;

  g_autoptr (GBytes) packed = make_dump (1);
  for (uint32_t depth = 1; depth <= HS_MAX_PACKING_DEPTH + 1; depth++)
    {
      g_autoptr (GBytes) inner = packed;

      packed = depth % 2 ? pack_file ("gzip", inner)
                         : pack ("zip", NULL, NULL, ENTRIES ({ "z", inner }));
      if (depth <= HS_MAX_PACKING_DEPTH)
        assert_opens_as_dump (packed, 1);
    }
  assert_refused (packed, HS_ERROR_LIMIT, "packed more times over");
}

/* A compressed tar file that holds @entry, which fills whole blocks, @count times. */
static GBytes *
repeat_entry (Entry entry, uint32_t count)
{
  const uint32_t batch = 1000;
  g_autoptr (GBytes) tar = pack ("ustar", NULL, NULL, ENTRIES (entry));
  const size_t size = 512 + (g_bytes_get_size (entry.contents) + 511) / 512 * 512;
  GByteArray *plain = g_byte_array_new ();
  GByteArray *packed = g_byte_array_new ();

  for (uint32_t i = 0; i < batch; i++)
    g_byte_array_append (plain, g_bytes_get_data (tar, NULL), (guint) size);

  g_autoptr (GBytes) entries = g_byte_array_free_to_bytes (plain);
  g_autoptr (GBytes) frame = pack_file ("zstd", entries);
  for (uint32_t done = 0; done < count; done += batch)
    g_byte_array_append (packed, g_bytes_get_data (frame, NULL), (guint) g_bytes_get_size (frame));
  return g_byte_array_free_to_bytes (packed);
}

static void
test_entries (void)
{
  if (!enter_capped_child (MEGABYTES, SECONDS))
    return;

  g_autoptr (GBytes) nothing = g_bytes_new_static ("", 0);
  g_autoptr (GBytes) folders =
      repeat_entry ((Entry){ "folder/", nothing }, 10 * HS_MAX_ARCHIVE_ENTRIES);
  assert_refused (folders, HS_ERROR_LIMIT, "more entries than");
}

static void
test_dumps (void)
{
  if (!enter_capped_child (MEGABYTES, SECONDS))
    return;

  g_autoptr (GBytes) graph = g_bytes_new_static ("\x14\0\0\0!FastSerialization.1", 24);
  g_autoptr (GBytes) dumps = repeat_entry ((Entry){ "heap", graph }, 10 * HS_MAX_DUMPS);
  assert_refused (dumps, HS_ERROR_LIMIT, "more dumps than");
}

void
add_limit_tests (void)
{
  g_test_add_func ("/limits/unpacked-size", test_unpacked_size);
  g_test_add_func ("/limits/long-run-of-zeroes-is-allowed", test_long_run_of_zeroes_is_allowed);
  g_test_add_func ("/limits/stated-size", test_stated_size);
  g_test_add_func ("/limits/depth", test_depth);
  g_test_add_func ("/limits/entries", test_entries);
  g_test_add_func ("/limits/dumps", test_dumps);
}
