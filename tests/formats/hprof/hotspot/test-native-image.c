/* Dumps built in code, in the way that Native Image's HeapDumpWriter writes them. */

#include "analysis/classes/hs-breakdown.h"
#include "base/hs-cursor.h"
#include "support/hs-hprof-writer.h"
#include "support/hs-test-checks.h"
#include "support/hs-test-layout.h"

#define HUB_FIELDS_SIZE 96U
#define HUB_SIZE 160ULL
#define N_CLASSES 4U
#define N_EACH 20U
#define FIRST_HUB 0x7f0000100000U

typedef struct
{
  uint32_t array_header;
  uint32_t reference_size;
  uint32_t order_size;
} Edition;

/* Lays the objects end to end, and returns how many bytes they take. */
static uint64_t
write_image (HsHprofWriter *writer, const Edition *edition)
{
  const uint64_t root = FIRST_HUB + 1;
  const HsWriterClass classes[N_CLASSES] = {
    { .id = root, .name = "java.lang.Object", .instance_size = 8 },
    { .id = root + HUB_SIZE,
      .name = "java.lang.Class",
      .super = root,
      .instance_size = HUB_FIELDS_SIZE },
    { .id = root + 2 * HUB_SIZE, .name = "[Ljava.lang.Object;", .super = root },
    { .id = root + 3 * HUB_SIZE,
      .name = "shop.Order",
      .super = root,
      .instance_size = edition->order_size,
      .fields = HS_WRITER_FIELDS ({ "next", HS_HPROF_OBJECT, 0 }, { "id", HS_HPROF_LONG, 0 }) },
  };
  uint64_t next = FIRST_HUB;

  for (uint32_t i = 0; i < N_CLASSES; i++)
    hs_hprof_writer_class (writer, &classes[i]);
  for (uint32_t i = 0; i < N_CLASSES; i++, next += HUB_SIZE)
    {
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_STICKY_CLASS, classes[i].id, 0, 0);
      hs_hprof_writer_instance (writer, next, classes[1].id, NULL, 0);
      hs_hprof_writer_root (writer, HS_HPROF_ROOT_JNI_GLOBAL, next, 0, 0);
    }
  for (uint32_t i = 0; i < N_EACH; i++)
    {
      hs_hprof_writer_primitive_array (writer, next, HS_HPROF_BYTE, NULL, i);
      next += hs_align (edition->array_header + i, 8);
      hs_hprof_writer_object_array (writer, next, classes[2].id, NULL, i);
      next += hs_align (edition->array_header + i * edition->reference_size, 8);
      hs_hprof_writer_instance (writer, next, classes[3].id, NULL, 0);
      next += edition->order_size;
    }
  return next - FIRST_HUB;
}

static void
check_edition (const Edition *edition)
{
  g_autoptr (HsHprofWriter) writer = hs_hprof_writer_new (8, 2);
  const uint64_t total = write_image (writer, edition);
  g_autoptr (GBytes) bytes = hs_hprof_writer_finish (writer);
  g_autofree char *path =
      hs_test_write_file ("image.hprof", g_bytes_get_data (bytes, NULL), g_bytes_get_size (bytes));
  g_autoptr (HsHeap) heap = hs_test_open (path, NULL);
  g_autoptr (HsLayout) order = hs_type_layout (heap, hs_test_type (heap, "shop.Order"));
  HsUseTotals uses;

  g_assert_cmpstr (heap->runtime->id, ==, "native-image");
  g_assert_cmpuint (heap->warnings->len, ==, 0);
  g_assert_cmpuint (heap->total.shallow, ==, total);
  g_assert_cmpuint (hs_test_tally (heap, "java.lang.Class").shallow, ==, N_CLASSES * HUB_SIZE);
  g_assert_cmpuint (order->size, ==, edition->order_size);
  g_assert_cmpuint (order->spans->len, ==, 1);
  hs_test_assert_holds (order->reason, "does not tell where the fields are");
  hs_test_assert_layouts_cover (heap);
  g_assert_true (hs_heap_breakdown (heap, &uses, NULL, NULL));
  g_assert_cmpuint (uses.bytes[HS_USE_HEADER], ==, 2ULL * N_EACH * edition->array_header);
}

static void
test_sizes_are_the_stated_ones (void)
{
  static const Edition editions[] = { { 16, 8, 40 }, { 12, 4, 24 }, { 8, 4, 16 } };

  for (size_t i = 0; i < G_N_ELEMENTS (editions); i++)
    check_edition (&editions[i]);
}

int
main (int argc, char **argv)
{
  g_test_init (&argc, &argv, NULL);
  g_test_add_func ("/native-image/sizes", test_sizes_are_the_stated_ones);
  return g_test_run ();
}
